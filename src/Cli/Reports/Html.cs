using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace BspGraph.Cli.Reports;

/// <summary>
/// A piece of markup. It is made from an interpolated string, whose holes are escaped unless they are markup themselves, so that
/// a vertex or a file name can never become part of the page.
/// </summary>
internal readonly struct Html
{
    private readonly string? _markup;

    private Html(string markup) => _markup = markup;

    public static Html Empty => default;

    public static Html operator +(Html first, Html second) => new(first._markup + second._markup);

    public static Html Of(Builder markup) => new(markup.ToString());

    /// <summary>For text that ships with the executable, such as the style sheet.</summary>
    public static Html Trusted(string markup) => new(markup);

    public override string ToString() => _markup ?? "";

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder _text = new(literalLength + 8 * formattedCount);

        public void AppendLiteral(string markup) => _text.Append(markup);

        public void AppendFormatted(Html markup) => _text.Append(markup._markup);

        public void AppendFormatted(IEnumerable<Html> pieces) => _text.AppendJoin("", pieces);

        public void AppendFormatted(string? text) => _text.Append(WebUtility.HtmlEncode(text));

        public void AppendFormatted(long number) => _text.Append(number);

        /// <summary>By default as a coordinate, for which a tenth of a pixel is enough.</summary>
        public void AppendFormatted(double number, string format = "0.#") =>
            _text.Append(number.ToString(format, CultureInfo.InvariantCulture));

        public override string ToString() => _text.ToString();
    }
}
