namespace BspGraph.Cli.Reports;

/// <summary>A chart with two axes, as SVG that scales with its card.</summary>
internal sealed class Plot(Axis x, Axis y, PlotSize size)
{
    private const double Left = 42;
    private const double Right = 18;
    private const double Top = 26;
    private const double Bottom = 38;
    private const double LetterWidth = 6.8;
    private const double LineHeight = 13;

    private readonly List<Html> _marks = [];
    private readonly List<(Series Series, double X, double Y)> _labels = [];
    private readonly List<Box> _taken = [];

    public Plot With(params IEnumerable<Curve> curves)
    {
        foreach ((Series series, IReadOnlyList<(double X, double Y)> points) in curves)
        {
            // One point alone would not show.
            Html title = Html.Of($"<title>{series.Name}</title>");
            _marks.Add(points is [var only]
                ? Circle(series, only, 3, "dot", series.Name)
                : Html.Of($"""<polyline class="line {series.Class}" points="{Path(points)}">{title}</polyline>"""));
        }

        return this;
    }

    public void Area(Curve curve)
    {
        if (curve.Points.Count > 0)
        {
            const double Floor = double.NegativeInfinity;
            Html outline = Path([(curve.Points[0].X, Floor), .. curve.Points, (curve.Points[^1].X, Floor)]);
            _marks.Add(Html.Of($"""<polygon class="area {curve.Series.Class}" points="{outline}"/>"""));
            With(curve);
        }
    }

    public void Dot(Series series, (double X, double Y) point, string tooltip) =>
        _marks.Add(Circle(series, point, 3, "dot faint", tooltip));

    public void NamedDot(Series series, (double X, double Y) point, string tooltip)
    {
        _marks.Add(Circle(series, point, 5.5, "dot", tooltip));
        _labels.Add((series, X(point.X), Y(point.Y)));
        _taken.Add(new Box(X(point.X), Y(point.Y), 10, 10));
    }

    public Html ToHtml(string description)
    {
        IEnumerable<Html> rows = y.Ticks.Select(tick => (At: AtY(tick.Share), tick.Label)).Select(tick => Html.Of($"""
            <path class="rule" d="M{Left} {tick.At}H{size.Width - Right}"/>
            <text x="{Left - 7}" y="{tick.At + 4}" text-anchor="end">{tick.Label}</text>
            """));
        IEnumerable<Html> columns = x.Ticks.Select(tick => (At: AtX(tick.Share), tick.Label)).Select(tick => Html.Of($"""
            <path class="rule" d="M{tick.At} {size.Height - Bottom}v5"/>
            <text x="{tick.At}" y="{size.Height - Bottom + 18}" text-anchor="middle">{tick.Label}</text>
            """));
        return Html.Of($"""
            <svg class="plot" viewBox="0 0 {size.Width} {size.Height}" role="img" aria-label="{description}">{rows}{columns}
            <text x="0" y="11">{y.Title}</text>
            <text x="{AtX(0.5)}" y="{size.Height - 4}" text-anchor="middle">{x.Title}</text>
            {_marks}{_labels.Select(PlaceLabel)}</svg>
            """);
    }

    // The nearest spot beside, below or above the dot that is inside the chart and still free.
    private Html PlaceLabel((Series Series, double X, double Y) dot)
    {
        double length = dot.Series.Name.Length * LetterWidth;
        double beside = length / 2 + 9;
        Box[] spots =
        [
            .. from row in (int[])[0, 1, -1, 2, -2, 3, -3]
               from side in (double[])[0, beside, -beside]
               select new Box(dot.X + side, dot.Y + row * (LineHeight + 1), length, LineHeight),
        ];
        bool IsFree(Box box) => box.X - length / 2 >= Left && box.X + length / 2 <= size.Width && box.Y > Top - 8
            && box.Y < size.Height - Bottom - 5 && !_taken.Any(box.Overlaps);
        Box spot = spots.FirstOrDefault(IsFree, spots[1]);
        _taken.Add(spot);
        return Html.Of($"""<text class="name {dot.Series.Class}" x="{spot.X}" y="{spot.Y + 4}">{dot.Series.Name}</text>""");
    }

    private Html Circle(Series series, (double X, double Y) point, double radius, string kind, string tooltip) => Html.Of($"""
        <circle class="{kind} {series.Class}" cx="{X(point.X)}" cy="{Y(point.Y)}" r="{radius}"><title>{tooltip}</title></circle>
        """);

    // Points that fall on the pixel of the one before are left out, which bounds the size of a curve of thousands of communities.
    private Html Path(IEnumerable<(double X, double Y)> points)
    {
        var kept = new List<Html>();
        (double X, double Y) last = (-1, -1);
        foreach ((double X, double Y) point in points.Select(point => (X(point.X), Y(point.Y))))
        {
            if (Math.Abs(point.X - last.X) + Math.Abs(point.Y - last.Y) >= 0.5)
            {
                kept.Add(Html.Of($"{point.X},{point.Y} "));
                last = point;
            }
        }

        return Html.Of($"{kept}");
    }

    private double X(double value) => AtX(x.ShareOf(value));

    private double Y(double value) => AtY(y.ShareOf(value));

    private double AtX(double share) => Left + share * (size.Width - Left - Right);

    private double AtY(double share) => size.Height - Bottom - share * (size.Height - Top - Bottom);

    private readonly record struct Box(double X, double Y, double Width, double Height)
    {
        public bool Overlaps(Box other) =>
            Math.Abs(X - other.X) < (Width + other.Width) / 2 && Math.Abs(Y - other.Y) < (Height + other.Height) / 2;
    }
}

internal readonly record struct PlotSize(double Width, double Height);
