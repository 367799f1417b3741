"""What a header says about its column, in the main European and East Asian languages."""

import re
import unicodedata
from functools import lru_cache

# A star stands for any letters.
_WORDS = {
    "date": """date* *datum* data dato datoen fecha* дата даты дату paivamaara pvm tarih timestamp
        datetime ημερομηνια onset *日付* *日期* *年月日 *날짜* *일자 *기준일""",
    "day": """day days tag tage jour jours dia dias giorno giorni dag dzien den paiva день дни сутки
        日 일""",
    "time": "t time zeit temps tiempo tempo время period periode periodo",
    "week": """*week weeks wk *woche kw semaines? semanas? settimana *vecka veckonummer uge uke
        viikko tydzien tyden недел* тиждень weekofyear weekn[ou]* se 週 周 周次 주 주차""",
    "fortnight": "biweek biweeks fortnight fortnights",
    "month": "*month months *monat mois mes mese maand manad miesiac mesic месяц 月 *月份 年月 월",
    "year": "year epiyear isoyear yr *jahr annee an ano anno jaar ar rok vuosi год 年 年份 년 연도",
    "birth": """birth birthda* *ofbirth born dob geburt* geboorte* naissance nacimiento nasc*
        urodzenia рожден* 生年月日 出生* 생년월일""",
    "cases": """case cases *falle fall *fallzahl* cas caso casos casi *gevallen przypad* zakaz*
        pripad* tapau* tilfaelde tilfeller случа* заболе* зараж* выявл* випад* confirm* bestatigt*
        positiv* positif* infect* infekt* *infektionen infiz* contagi* κρουσματα
        *病例* *确诊* *確診* *感染者* *陽性* *阳性* *患者数 *확진*""",
    "count": "count counts n anzahl nombre antal aantal liczba количество число value",
    "new": """new* daily weekly neu neue neuen neuinf* neuerkr* taglich* nouveau* nouvel* quotidien*
        nuev* diari* nuov* giornalier* novos novas nieuw* nya nye nowe nowych нов* сутки прирост
        ежедн* increase *新增* *新規* *신규*""",
    "cumulative": """cum cumul* kumul* acumul* accumul* ackumul* skumul* running накоп* нараст*
        кумул* *累计* *累計* *累積* *누적*""",
    "total": """total totals totale totali totales totalt totaal totaux gesamt* insgesamt summe sum
        summa suma somme somma razem celkem yhteensa всего итого итог сумма всього
        合計 合计 总计 합계""",
    "all": "all alle alla tous toutes todos todas tutti tutte все overall ensemble both world",
    "other": """death* dead died deces deced* tod* tote *storben* fallecid* muert* defunc* morti
        obit* avlid* overled* zgon* смерт* умер* test* tampon* тест* hosp* ospedal* icu vacc*
        smoothed avg average mean inciden* inziden* заболеваемость *死亡* *検査* *사망*""",
    "recovered": "recover* genes* gueri* guarit* recuper* выздор* *治愈*",
    "ill": """current currently now still prevalen* pravalen* activ* aktiv* aktyw* actif* attiv*
        ativ* aktuell* derzeit* actuel* actuales actualmente attual* atual* huidig* актив* болеют
        сейчас hospitals? hospitali[sz]e[ds]* hospitali[sz]ad* hospitalisiert* ospedal* ricoverat*
        internad* krankenhaus stationar* стационар* icu inpatients? beds? occupan* occupied
        *现有* *現有* *现存* *現在* *住院* *入院* *療養* *입원* *격리*""",
    "rate": """rates? ratio percent* pct proportion probability capita per100k 100k 10{2,6} million
        thousand positivity taux tasa taxa tasso prozent* porcent* процент* доля *率 *율 *률""",
    "id": """id ids no nr code codes codice codigo kod код iso fips uid index idx row unnamed
        номер ags zip postcode plz geoid patient""",
    "trait": """age ages alter altersgruppe edad eta alder leeftijd возраст sex gender geschlecht
        sexe sexo пол""",
    "fixed": """lat latitude long lon lng longitude pop popdata* popul* einwohner* bevolkerung
        poblacion popolazione befolkning население""",
    "country": "country countries* land pays pais paese stato kraj страна location entity",
    "place": """place region* state province provincia county city town district area* territory
        bundesland *kreis ort stadt gemeinde kanton canton departement dep maille commune ville
        comunidad ccaa municip* ciudad comune lan kommun gemeente provincie wojewodztwo регион
        область город субъект admin2 jurisdiction 都道府県* 省 省份 地区 지역 시도""",
    "source": "*source sources provider publisher *quelle fuente fonte bron kalla источник",
}
# Words that matter to one decision each, and give a column no role.
_TOPICS = {
    "hours": """hours? hrs? minutes? mins? stunden? minuten heures? horas? minutos ore uur uren
        timmar timer godzin* час часы часов минут* *小时* *小時* *時間 시간""",
    "a person": """patient person participant respondent subject student pupil guest paciente
        paziente teilnehmer пациент""",
    "events": """new newly neu* nouve* nuev* nuov* nov[oa]s nieuw* нов* admissions? admitted cum*
        kumul* acumul* *新增* *新規* *신규* *累計* *累计* *누적*""",
}
PERIOD_ROLES = {"week", "fortnight", "month"}
TIME_ROLES = {"date", "day", "time", "year"} | PERIOD_ROLES
PLACE_ROLES = {"country", "place"}
COUNT_ROLES = {"cases", "count", "new", "cumulative", "total", "other"}
_NOT_CASES = {"recovered", "ill", "rate"}
_PER_PERIOD = re.compile(r"\b(per|pro|par|por|al|a|each|за|в) (\w+)")


def fold(text: str) -> str:
    """Return text without capitals, accents and stray spaces, for comparing."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


_PATTERNS = {
    name: re.compile("|".join(word.replace("*", r"\w*") for word in fold(words).split()))
    for name, words in (_WORDS | _TOPICS).items()
}


def _words(header: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header.replace("№", " no ").replace("#", " no "))
    return re.findall(r"[^\W_]+", fold(spaced))


def mentions(header: str, topic: str) -> bool:
    """Tell whether a header has a word for "hours", "a person" or "events"."""
    return any(map(_PATTERNS[topic].fullmatch, _words(header[:120])))


@lru_cache(maxsize=4096)
def _roles(header: str) -> frozenset[str]:
    words = _words(header)
    found = {role for role in _WORDS if any(map(_PATTERNS[role].fullmatch, words))}
    for match in _PER_PERIOD.finditer(" ".join(words)):
        if _PATTERNS["day"].fullmatch(match[2]) or _PATTERNS["week"].fullmatch(match[2]):
            found = (found - {"day", "week"}) | {"new"}
    if "fortnight" in found:
        found.discard("week")
    if "%" in header:
        found.add("rate")
    # "Hospital admissions" and "current week" do not count the people who are ill on a date.
    if mentions(header, "events") or ("current" in words and found & {"date", "week", "month"}):
        found.discard("ill")
    if found & _NOT_CASES:
        found.add("other")
    # "No. of cases" counts them, while "case no." and "case id" name one.
    if "cases" in found and words[0] in ("no", "nr"):
        found.discard("id")
    if words == ["case", "number"]:
        found.add("id")
    if "count" in found and "patient" in words:
        found.discard("id")
    # New York and Nueva Esparta are places.
    if found == {"new"} and len(words) > 1 and header.istitle():
        found.clear()
    return frozenset(found)


def roles(header: str) -> frozenset[str]:
    """Return the kinds of word that a header holds, such as "date", "cases" or "new"."""
    return _roles(header[:120])


def names_a_sum(label: str) -> bool:
    """Tell whether a row's label is one such as "Total" or "All ages"."""
    return bool(roles(label) & {"total", "all"})


def shown(text: str) -> str:
    """Return a cell in quotation marks, short enough for a message."""
    text = " ".join(text[:200].split())
    return f"“{text if len(text) <= 50 else text[:49] + '…'}”"


def listed(items: list[str], most: int = 8) -> str:
    """Return "a, b and c", or the first few and the number of the rest."""
    if len(items) > most:
        return f"{', '.join(items[:most])} and {len(items) - most:,} more"
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
