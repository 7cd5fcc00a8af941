"""The English and German words that headers, titles and sheet names are made of.

A text is understood word by word, so that "Planned start time", "StopStartTime" and
"Startzeitpunkt (Soll)" need no entry of their own. Each word stands for one or two concepts.
"""

import re
import unicodedata
from functools import lru_cache

LEXICON = {
    "early": "earliest early earl frühest frühestens früh ready release released bereit "
    "bereitstellung "
    "freigabe notbefore nichtvor",
    "late": "latest late spätest spätestens spät max maximum maximal höchst nolater notlater "
    "notafter",
    "start": "start starts starting started begin begins beginn anfang began open opens opening "
    "gestartet begonnen kommen kommt clockin anmeldung",
    "end": "end ends ending ended ende finish finished finishes complete completed completion "
    "fertig fertigstellung abschluss abgeschlossen beendet close closes closed closing schluss "
    "gehen geht clockout abmeldung",
    "done": "done erledigt performed executed ausgeführt durchgeführt bearbeitet",
    "stop": "stop stopp stopped",
    "from": "from von ab since seit after",
    "to": "to bis until till nach",
    "by": "by durch",
    "early start": "es faz",
    "late start": "ls saz",
    "early end": "ef fez",
    "late end": "lf sez deadline frist",
    "date": "date datum day tag weekday wochentag dt",
    "week": "week woche kw cw",
    "month": "month monat",
    "year": "year jahr",
    "time": "time zeit uhrzeit uhr clock timestamp zeitstempel zeitpunkt datetime termin ts at um "
    "stamp period zeitraum tm",
    "duration": "duration dauer dur duratn length länge span elapsed takes aufwand effort vorgabe "
    "zeitbedarf",
    "work": "work working arbeit service processing process bearbeitung handling setup rüst rüsten "
    "changeover umrüst bedien bedienung handson manual manuell labor labour repair reparatur down "
    "stillstand störung ausfall wartung maintenance ausführung durchführung execution",
    "window": "window fenster slot",
    "wait": "wait waiting warte warten slack puffer buffer tolerance toleranz spielraum",
    "width": "width breite size",
    "machine": "machine maschine masch mach mc station resource ressource anlage",
    "workplace": "workcenter workcentre workstation arbeitsplatz arbpl arbplatz asset wc",
    "line": "line linie",
    "equipment": "equipment equip cell zelle device gerät aggregat betriebsmittel",
    "id": "id no nr number nummer num code key kennung",
    "name": "name surname nachname",
    "forename": "vorname firstname forename",
    "label": "label bezeichnung description desc beschreibung text kurztext",
    "task": "task aufgabe",
    "job": "job",
    "activity": "activity operation tätigkeit aktivität vorgang arbeitsgang step reason grund",
    "sequence": "sequence reihenfolge",
    "skill": "skill qualification qualifikation quali fähigkeit kompetenz kenntnis competence",
    "worker": "worker operator employee person technician techniker mitarbeiterin user benutzer "
    "einrichter setter",
    "people": "people persons workers operators employees personen men manning manpower heads "
    "besetzung fte leute staffing mann",
    "people count": "headcount kopfzahl",
    "staff": "mitarbeiter ma werker bediener personal staff personnel pers mitarbeitende "
    "arbeiter belegschaft",
    "role": "lead leader leiter leitung führer supervisor manager meister foreman",
    "crew": "crew team",
    "count": "count anzahl anz qty quantity zahl bedarf",
    "helper": "helper helfer help hilfe",
    "run": "run running lauf",
    "occupies": "occupies belegt",
    "pinned": "pinned pin fest fixed",
    "unit": "unit einheit einh eh uom measure me ze",
    "shift": "shift schicht dienst availability available verfügbarkeit verfügbar anwesenheit",
    "production": "production produktion business",
    "cost": "cost kosten wage pay lohn",
    "speed": "speed tempo geschwindigkeit leistung leistungsgrad zeitgrad efficiency effizienz "
    "performance pace productivity",
    "zone": "zone",
    "rest": "rest break pause lunch mittag frühstück",
    "walk": "walk walking travel weg wege geh transfer",
    "distance": "distance entfernung distanz abstand",
    "roster": "roster rota",
    "status": "status",
    "total": "total totals subtotal sum summe gesamt ergebnis insgesamt zwischensumme teilsumme "
    "average durchschnitt mittelwert übertrag zusammen overall ges insg",
    "group": "group gruppe department dept abteilung bereich area hall halle",
    "aside": "delivery liefer lieferung created erstellt printed gedruckt druck updated modified "
    "geändert order auftrag bestell due fällig export exported stand page seite",
    "old": "old alt archive archiv backup copy kopie example beispiel template vorlage draft "
    "entwurf previous",
    "all": "all alle any anyone everyone everybody jeder jede alles beliebig",
    "per": "per pro je each",
    "variant": "planned plan scheduled geplant soll actual ist tatsächlich target ziel standard "
    "normal norm estimated est expected geschätzt",
    "": "the of in for with mit der die das des dem für im am a an is are sind as als and und "
    "than must muss be sein may can darf kann allowed erlaubt zulässig permitted possible "
    "möglich required req "
    "needed needs benötigt erforderlich nötig approx about ca circa etwa net netto gross brutto "
    "local lokal ortszeit decimal dezimal dec dez format value wert angabe angegeben given "
    "optional "
    "incl inkl inclusive rounded gerundet avg mean typical list liste table tabelle data daten "
    "row column zeile spalte matrix midnight mitternacht iso excel oclock pm factor faktor "
    "whole ganze integer",
}
"""Concepts, and the words that stand for them. The last words stand for nothing."""

ENDINGS = ("", "s", "e", "n", "r", "en", "er", "es")
HEADS = (
    "beginn",
    "anfang",
    "ende",
    "dauer",
    "datum",
    "zeit",
    "start",
    "summe",
    "ergebnis",
    "schicht",
)
"""A German compound means what its last part does, also if the rest is unknown."""
UNKNOWN = "?"
LONGEST_WORD = 40

_WORD = re.compile(r"[^\W\d_]+|\d+")
_HUMP = re.compile(r"(?<=[a-zäöüß])(?=[A-ZÄÖÜ])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Letters and digits only. "Spätester", "spaetester" and "spatester" come out the same."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if c.isalnum())
    return re.sub(r"(?<=[aou])e", "", letters)


_CONCEPTS = {
    plain(word): tuple(concepts.split())
    for concepts, words in LEXICON.items()
    for word in words.split()
}


def split(text: str) -> list[str]:
    """The words of a text. Two that are known as one, like "work center", stay together."""
    words: list[str] = []
    for word in _WORD.findall(_HUMP.sub(" ", unicodedata.normalize("NFC", text))):
        if words and len(word) > 1 and plain(words[-1] + word) in _CONCEPTS:
            words[-1] += word
        else:
            words.append(word)
    return words


@lru_cache(maxsize=4096)
def concepts_of(word: str) -> tuple[str, ...]:
    """The concepts of one word. They include `UNKNOWN` if a part of it is not understood."""
    letters = plain(word)
    if len(letters) > LONGEST_WORD:
        return (UNKNOWN,)
    if (known := _compound(letters)) is not None:
        return known
    for head in map(plain, HEADS):
        if letters.endswith(head) and len(letters) > len(head) + 3:
            return UNKNOWN, *_CONCEPTS[head]
    return (UNKNOWN,)


def concepts_in(text: str) -> frozenset[str]:
    """The concepts of all words in a text. Numbers are passed over."""
    words = (word for word in split(text[:300]) if not word.isdigit())
    return frozenset(concept for word in words for concept in concepts_of(word))


@lru_cache(maxsize=4096)
def _compound(letters: str) -> tuple[str, ...] | None:
    """Known words in a row, each perhaps with an ending: Maschine-n-lauf-zeit."""
    if letters in _CONCEPTS:
        return _CONCEPTS[letters]
    for cut in range(len(letters) - 1, 2, -1):
        if (first := _CONCEPTS.get(letters[:cut])) is None:
            continue
        for ending in ENDINGS:
            if letters.startswith(ending, cut):
                rest = letters[cut + len(ending) :]
                if not rest:
                    return first
                if (len(rest) > 2 or rest in ("id", "nr", "no")) and (
                    others := _compound(rest)
                ) is not None:
                    return first + others
    return None
