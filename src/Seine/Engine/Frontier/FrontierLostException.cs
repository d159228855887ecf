using System.Diagnostics.CodeAnalysis;

namespace Seine.Frontier;

/// <summary>A frontier outside the folder is gone or out of reach. The folder itself can still be written.</summary>
[SuppressMessage("Performance", "CA1852", Justification = "The Redis package derives from it.")]
internal class FrontierLostException(string message) : SeineException(message);
