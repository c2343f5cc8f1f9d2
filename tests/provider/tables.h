#pragma once

#include "files.h"

// Tables of the nests, and what the provider reads from them.

namespace ppkrige::test {

const std::vector<Point> &degreesOfNests();
/// A line for each nest, in which LON, LAT, EAST and NORTH stand for its place.
QString rowsLike(const QString &pattern, QChar mark = '.');
QString plainTable();

QString saved(const QString &text, const char *encoding = "UTF-8", const QString &ending = ".csv");
/// Each text under its path.
QString zipped(const QMap<QString, QString> &files);

/// In the kilometre square, and in a corner of it.
Outcome totalsOf(const QVariant &table, const QVariantMap &more = {});
/// Every nest is read, in its place and without a word.
/// `warning` is a pattern of all that may be said against the table.
void expectNests(const QVariant &table, const QVariantMap &more = {}, double each = 1, const char *warning = "^$");
std::string refusalOf(const QString &text, const QVariantMap &more = {});

} // namespace ppkrige::test
