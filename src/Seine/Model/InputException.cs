namespace Seine;

/// <summary>A URL, setting, file or folder that the user gave cannot be used. Nothing was changed.</summary>
public sealed class InputException(string message, Exception? cause = null) : SeineException(message, cause);
