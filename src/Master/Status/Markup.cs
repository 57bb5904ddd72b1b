using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace BspGraph.Master.Status;

/// <summary>
/// A piece of HTML, made from an interpolated string. The literal parts are markup, and every value is encoded unless it is
/// itself <see cref="Markup"/>, so no name that a user chose can become an element.
/// </summary>
[InterpolatedStringHandler]
internal readonly struct Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder _html = new(literalLength + (16 * formattedCount));

    public static Markup Empty => new(0, 0);

    public static Markup Of(Markup markup) => markup;

    public static Markup Join(IEnumerable<Markup> pieces)
    {
        var all = Empty;
        foreach (var piece in pieces)
        {
            all.AppendFormatted(piece);
        }

        return all;
    }

    public void AppendLiteral(string html) => _html.Append(html);

    public void AppendFormatted(Markup piece) => _html.Append(piece._html);

    public void AppendFormatted(string text) => _html.Append(WebUtility.HtmlEncode(text));

    public void AppendFormatted<T>(T number, string? format = null)
        where T : IFormattable => AppendFormatted(number.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => _html.ToString();
}
