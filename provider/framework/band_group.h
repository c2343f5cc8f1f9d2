#pragma once

#include <QDate>
#include <QList>
#include <QString>

#include <vector>

class QgsMapLayer;
class QgsProject;

namespace ppkrige {

/// One band of a stack, as a layer of its own.
struct BandLayer {
    QString name;
    /// Its first day, and the first after it. They are invalid if it has no dates.
    QDate from = {}, until = {};
    /// QML, if it has a style of its own.
    QByteArray style = {};
};

/// Puts a stack that is in the project into a group of its name, with a layer for each band. Those with dates show
/// each in its time, and the others one at a time. With styles of their own they are many legends, so the group is
/// collapsed. Returns the layers, of which the stack is the first.
QList<QgsMapLayer *> spreadIntoGroup(QgsMapLayer &stack, const std::vector<BandLayer> &bands, QgsProject &project);

} // namespace ppkrige
