namespace Seine.Frontier;

/// <summary>A frontier outside the folder is gone or out of reach. The folder itself can still be written.</summary>
internal class FrontierLostException(string message) : SeineException(message);
