#include "page.h"

namespace ppkrige {

void Page::element(const QString &tag, const QString &words, const QString &attributes)
{
    m_body += "<" + tag + attributes + ">" + words.toHtmlEscaped() + "</" + tag + ">\n";
}

void Page::heading(const QString &words) { element("h2", words); }

void Page::paragraph(const QString &words) { element("p", words); }

void Page::finding(const QString &words) { element("p", words, R"( class="finding")"); }

void Page::figure(const QString &svg, const QString &caption)
{
    m_body += "<figure>\n" + svg;
    element("figcaption", caption);
    m_body += "</figure>\n";
}

void Page::figure(const Figure &drawn, const QString &caption)
{
    figure(drawn.svg, (QStringList(caption) + drawn.key).join(' '));
}

void Page::cards(const std::vector<Card> &cards)
{
    m_body += "<div class=\"cards\">\n";
    for (const auto &[title, png, lines] : cards) {
        m_body += "<div>\n";
        element("h3", title);
        m_body += R"(<img alt="" src="data:image/png;base64,)" + QString::fromLatin1(png.toBase64()) + "\">\n";
        for (const QString &line : lines)
            paragraph(line);
        m_body += "</div>\n";
    }
    m_body += "</div>\n";
}

void Page::table(const std::vector<QStringList> &rows)
{
    m_body += "<div class=\"wide\"><table>\n";
    for (const QStringList &row : rows) {
        m_body += "<tr>";
        for (const QString &cell : row)
            element(&row == &rows.front() ? "th" : "td", cell);
        m_body += "</tr>\n";
    }
    m_body += "</table></div>\n";
}

void Page::list(const QString &title, const QStringList &items)
{
    if (items.isEmpty())
        return;
    heading(title);
    m_body += "<ul>\n";
    for (const QString &item : items)
        element("li", item);
    m_body += "</ul>\n";
}

QByteArray Page::html() const
{
    const QString style =
        "body{font:15px/1.5 sans-serif;color:#222;background:#fff;max-width:760px;margin:2em auto;padding:0 "
        "1em;overflow-wrap:break-word}"
        "h2{font-size:1.2em;margin-top:1.6em}figure{margin:1em 0}svg{width:100%;height:auto}"
        "figcaption{font-size:.9em;color:#555}table{border-collapse:collapse}"
        "td,th{padding:.25em 1.4em .25em 0;border-bottom:1px solid #ddd;text-align:left}"
        ".finding{border-left:4px solid #21918c;background:#f0f7f6;padding:.6em 1em}"
        ".wide{overflow-x:auto}"
        ".cards{display:grid;grid-template-columns:repeat(auto-fill,minmax(160px,1fr));gap:1.2em;font-size:.87em}"
        ".cards div{min-width:0;break-inside:avoid}.cards h3{font-size:1.1em;margin:0}.cards p{margin:0}"
        ".cards img{max-width:100%;max-height:260px;background:#ececec;display:block;margin:.2em 0}"
        // A figure shrinks with the screen, and its words would be too small to read.
        "@media(max-width:520px){h1{font-size:1.4em}svg{font-size:19px}td,th{padding-right:.7em;font-size:.87em}}";
    const QString title = m_title.toHtmlEscaped();
    const QString all = "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n"
                        "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n<title>" +
                        title + "</title>\n<style>" + style + "</style>\n</head>\n<body>\n<h1>" + title + "</h1>\n" +
                        m_body + "</body>\n</html>\n";
    return all.toUtf8();
}

} // namespace ppkrige
