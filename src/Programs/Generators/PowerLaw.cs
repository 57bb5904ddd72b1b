namespace BspGraph.Programs.Generators;

/// <summary>The distribution with density proportional to x^−exponent between two bounds.</summary>
internal readonly record struct PowerLaw(double Low, double High, double Exponent)
{
    public double Mean => High <= Low ? High : Integral(2 - Exponent) / Integral(1 - Exponent);

    /// <summary>The law with that mean, found by bisecting its lower bound.</summary>
    public static PowerLaw WithMean(double mean, double high, double exponent)
    {
        (double tooLow, double enough) = (0, mean);
        for (int step = 0; step < 50; step++)
        {
            double low = (tooLow + enough) / 2;
            (tooLow, enough) = new PowerLaw(low, high, exponent).Mean < mean ? (low, enough) : (tooLow, low);
        }

        return new PowerLaw(enough, high, exponent);
    }

    /// <summary>The value that the given share of all values lies below.</summary>
    public double Quantile(double share)
    {
        double power = 1 - Exponent;
        return power == 0
            ? Low * Math.Pow(High / Low, share)
            : Math.Pow(Math.Pow(Low, power) + share * power * Integral(power), 1 / power);
    }

    // Of x^(power − 1), from Low to High.
    private double Integral(double power) =>
        power == 0 ? Math.Log(High / Low) : (Math.Pow(High, power) - Math.Pow(Low, power)) / power;
}
