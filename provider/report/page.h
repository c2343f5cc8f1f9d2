#pragma once

#include <QStringList>

#include <vector>

namespace ppkrige {

/// SVG, and the sentences that explain its marks.
struct Figure {
    QString svg;
    QStringList key;
};

/// A self-contained HTML page. Everything but a figure's SVG is taken as plain text, and escaped.
class Page {
public:
    explicit Page(QString title) : m_title(std::move(title)) {}

    void heading(const QString &words);
    void paragraph(const QString &words);
    /// The one sentence to take away.
    void finding(const QString &words);
    void figure(const QString &svg, const QString &caption);
    void figure(const Figure &drawn, const QString &caption);
    struct Card {
        QString title;
        QByteArray png;
        QStringList lines;
    };
    /// As many in a row as fit.
    void cards(const std::vector<Card> &cards);
    /// The first row is the header.
    void table(const std::vector<QStringList> &rows);
    /// Under its own heading, unless it is empty.
    void list(const QString &title, const QStringList &items);

    QByteArray html() const;

private:
    void element(const QString &tag, const QString &words, const QString &attributes = {});

    QString m_title;
    QString m_body;
};

} // namespace ppkrige
