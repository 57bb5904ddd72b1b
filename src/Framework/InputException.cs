namespace BspGraph;

/// <summary>A graph, an option or another input is at fault. The message says where, and how to mend it.</summary>
/// <param name="message">One complete message for the user.</param>
/// <param name="innerException">The cause, if there is one.</param>
public sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException);
