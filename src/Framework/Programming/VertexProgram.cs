namespace BspGraph;

/// <summary>What all vertex programs have in common.</summary>
public abstract class VertexProgram
{
    private protected VertexProgram()
    {
    }
}
