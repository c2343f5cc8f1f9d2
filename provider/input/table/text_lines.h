#pragma once

#include <QStringList>
#include <cpl_vsi.h>

#include <deque>
#include <memory>

class QTextDecoder;

namespace ppkrige {

/// The lines of a text file of any size, however they end. The path may lead into an archive.
class TextLines {
public:
    /// Refuses a file that cannot be opened.
    TextLines(const QString &path, const QByteArray &encoding);
    ~TextLines();
    TextLines(const TextLines &) = delete;
    TextLines &operator=(const TextLines &) = delete;

    /// The next line that has not been taken, or one further on. Null beyond the end.
    const QString *peek(std::size_t ahead = 0);
    void take(std::size_t lines);
    qint64 taken() const { return m_taken; }

private:
    void readMore();

    QString m_path;
    std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> m_file;
    std::unique_ptr<QTextDecoder> m_decoder;
    std::deque<QString> m_lines;
    QString m_unfinished;
    bool m_afterReturn = false;
    bool m_ended = false;
    qint64 m_taken = 0;
};

/// The encodings that the start of a file allows, the likeliest first. A code page is never marked, so there are
/// several for one, and it is for the header's words to tell them apart.
QList<QByteArray> encodingsOf(const QString &path);

} // namespace ppkrige
