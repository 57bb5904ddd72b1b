using System.Numerics;
using BspGraph.Channels;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Framework.Tests;

public class AggregatorTests
{
    [Fact]
    public void Aggregators_ReduceOneRoundOverAllRanks()
    {
        Outcome outcome = Runs.Everywhere(Runs.Parse("1, 2, 3, 4, 5"), () => new Script((program, master) =>
        {
            program.Collector.Limit = 2;
            for (int round = 0; round < 2; round++)
            {
                master.RunSuperstep(vertex =>
                {
                    vertex.Value = program.Counter.Value;
                    program.Counter.Add(vertex, vertex.Id);
                    program.Sum.Add(vertex, new[] { 1e300, 1, -1e300, 1e-300, -1 }[vertex.Id - 1]);
                    program.Greatest.Add(vertex, -vertex.Id - vertex.Superstep);
                    program.Collector.Add(vertex, 10 - vertex.Id);
                });
            }

            master.Report("sum", program.Sum.Value);
            master.Report("greatest", program.Greatest.Value);
            master.Report("least two", Script.Total(program.Collector.Value));
        }));

        Assert.Equal([15, 15, 15, 15, 15], outcome.Integers());
        Assert.Equal((1e-300, -2, 11), (outcome.Figure("sum"), outcome.Figure("greatest"), outcome.Figure("least two")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void ExactSum_OfManyAlike_LosesNoBit(int sign)
    {
        var sum = new LongAccumulator();
        for (int count = 0; count < 1 << 14; count++)
        {
            sum.Add(sign * Math.BitDecrement(2));
        }

        Assert.Equal(sign * Math.BitDecrement(1 << 15), sum.TakeSum());
    }

    [Fact]
    public void ExactSum_IsTheNearestDoubleToTheTrueSum() =>
        Gen.Select(Gen.Long[-(1L << 53), 1L << 53], Gen.Int[0, 150]).Array[0, 40].Check(500, terms =>
        {
            var accumulator = new LongAccumulator();
            BigInteger exact = 0;
            foreach ((long mantissa, int exponent) in terms)
            {
                accumulator.Add(Math.ScaleB(mantissa, exponent));
                exact += new BigInteger(mantissa) << exponent;
            }

            // Parsing rounds to the nearest, where BigInteger's own conversion cuts off.
            Assert.Equal(double.Parse($"{exact}", null), accumulator.TakeSum());
        });
}
