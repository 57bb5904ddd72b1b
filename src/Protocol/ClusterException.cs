namespace BspGraph.Protocol;

/// <summary>
/// The cluster could not be reached, or could not finish a job. The message is complete and meant for the user.
/// </summary>
internal sealed class ClusterException(string message, Exception? innerException = null) : IOException(message, innerException);
