namespace BspGraph.Exchange;

/// <summary>Ranks met in a round that was not the same for all. Every rank throws this, with the same message.</summary>
/// <param name="places">What each rank was at.</param>
internal sealed class OutOfStepException(List<string> places) : Exception(
    places.FindIndex(place => place != places[0]) is > 0 and int other
        ? $"Worker 0 came to {places[0]}, and worker {other} to {places[other]}."
        : $"The workers came to {places[0]} by different ways.");
