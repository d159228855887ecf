namespace Seine;

/// <summary>A job could not be done. The message names the cause and the way out, and is fit to show to a user.</summary>
public class SeineException(string message, Exception? cause = null) : Exception(message, cause);
