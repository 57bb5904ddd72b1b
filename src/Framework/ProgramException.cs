namespace BspGraph;

/// <summary>
/// A vertex program threw, or broke a rule of the model. The message names the superstep, and the vertex if any.
/// </summary>
/// <param name="message">What happened, and where.</param>
/// <param name="innerException">What the program threw.</param>
public sealed class ProgramException(string message, Exception? innerException = null) : Exception(message, innerException);
