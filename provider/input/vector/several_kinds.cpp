#include "several_kinds.h"

#include "../../messages.h"
#include "../table/downloads.h"
#include "numerals.h"

namespace ppkrige {

QString keyOfKind(const QString &name)
{
    return name.normalized(QString::NormalizationForm_C).simplified().remove(' ').toCaseFolded();
}

SeveralKinds::SeveralKinds(const QStringList &columns)
{
    // The later ones can tell subspecies apart.
    for (const char *pattern :
         {"species(name|code)?|spp?|esp[eè]ce|especie", "(common|vernacular)name", "scientificname|taxon(name)?"})
        if (m_column < 0)
            m_column = columnLike(columns, pattern);
    m_field = columns.value(m_column);
}

void SeveralKinds::add(const QVariant &name)
{
    if (!isMissing(name))
        m_names.emplace(keyOfKind(name.toString()), name.toString().simplified());
}

void SeveralKinds::report(const QString &label, const Progress &progress) const
{
    if (m_names.size() > 1)
        progress.warn(say(R"(The field "{}" of {} names {} species, such as "{}" and "{}", and they are all taken as )"
                          R"(one. For a map of each, use "Map by kind" (mapbykind).)",
                          m_field, label, m_names.size(), m_names.begin()->second, m_names.rbegin()->second));
}

} // namespace ppkrige
