#include "text_lines.h"

#include "../../gdal_support.h"
#include "../../messages.h"

#include <QTextCodec>

#include <array>
#include <utility>

namespace ppkrige {
namespace {

constexpr int chunkBytes = 1 << 16;

std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> opened(const QString &path)
{
    std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(VSIFOpenL(path.toUtf8().constData(), "rb"), VSIFCloseL);
    if (!file)
        refuse("The table {} cannot be opened. Check its path, and that no other program holds it.", path);
    return file;
}

QByteArray chunkOf(VSILFILE *file, const QString &path)
{
    const GdalErrors errors;
    QByteArray bytes(chunkBytes, '\0');
    bytes.resize(static_cast<int>(VSIFReadL(bytes.data(), 1, chunkBytes, file)));
    // An archive admits to its end only when it is read beyond it.
    char beyond = 0;
    if ((bytes.size() < chunkBytes && VSIFReadL(&beyond, 1, 1, file) == 0 && VSIFEofL(file) == 0) || errors.any())
        refuse("The table {} cannot be read to its end, so it may be damaged. Restore it, or save it again. {}", path,
               errors.first());
    return bytes;
}

} // namespace

TextLines::TextLines(const QString &path, const QByteArray &encoding)
    : m_path(path), m_file(opened(path)), m_decoder(QTextCodec::codecForName(encoding)->makeDecoder())
{
}

TextLines::~TextLines() = default;

void TextLines::readMore()
{
    const QByteArray bytes = chunkOf(m_file.get(), m_path);
    for (const QChar letter : m_decoder->toUnicode(bytes)) {
        if (letter == '\r' || (letter == '\n' && !m_afterReturn))
            m_lines.push_back(std::exchange(m_unfinished, {}));
        // Files that were joined have a byte-order mark at each join, and those from DOS end in Ctrl-Z.
        else if (letter != '\n' && letter != QChar(0xfeff) && letter != QChar(0x1a))
            m_unfinished += letter;
        m_afterReturn = letter == '\r';
    }
    m_ended = bytes.size() < chunkBytes;
    if (m_ended && !m_unfinished.isEmpty())
        m_lines.push_back(m_unfinished);
}

const QString *TextLines::peek(std::size_t ahead)
{
    while (m_lines.size() <= ahead && !m_ended)
        readMore();
    return ahead < m_lines.size() ? &m_lines[ahead] : nullptr;
}

void TextLines::take(std::size_t lines)
{
    for (std::size_t k = 0; k < lines; ++k, ++m_taken)
        m_lines.pop_front();
}

QList<QByteArray> encodingsOf(const QString &path)
{
    const QByteArray start = chunkOf(opened(path).get(), path);
    if (const QTextCodec *marked = QTextCodec::codecForUtfText(start, nullptr))
        return {marked->name()};
    // Digits and separators are ASCII, so in UTF-16 every other byte of them is zero.
    std::array<int, 2> zeros{};
    for (int k = 0; k < start.size(); ++k)
        zeros.at(k % 2) += start[k] == '\0' ? 1 : 0;
    if (8 * std::max(zeros[0], zeros[1]) > start.size())
        return {zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE"};

    QList<QByteArray> encodings{"UTF-8"};
    QTextCodec::ConverterState state;
    QTextCodec::codecForName("UTF-8")->toUnicode(start.constData(), static_cast<int>(start.size()), &state);
    if (state.invalidChars == 0)
        return encodings;
    // UTF-8 stays among them, for a file with a few stray bytes.
    for (const char *page :
         {"Big5", "GB18030", "Shift_JIS", "KOI8-R", "IBM866", "IBM850", "macintosh", "ISO-8859-2", "windows-1257",
          "windows-1254", "windows-1253", "windows-1251", "windows-1250", "windows-1252"})
        if (QTextCodec::codecForName(page))
            encodings.prepend(page);
    return encodings;
}

} // namespace ppkrige
