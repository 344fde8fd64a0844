"""The verbs about aircraft."""

from dispatch.aircraft.advice import AskAdvice, DraftTfr
from dispatch.aircraft.bases import ShowBases
from dispatch.aircraft.fires import KEPT_FOR_FIRE, NoDivert
from dispatch.aircraft.flights import FileFlight, Landed, Position, ShowFlights
from dispatch.aircraft.tankers import Divert, SendTankers
from dispatch.kernel.command import Command
from dispatch.language.words import clip
from dispatch.orders.placing import read_types
from handlers.commands.line import Line, verb

_SORTIE = (*KEPT_FOR_FIRE, "aircraft", "request", "because")
_TANKER = (*_SORTIE, "attack", "base", "use")
_FLIGHT = ("eta", "zone", "mission")
_TFR = ("at", "near", "air", "elevation", "radius", "hours", "type")


@verb(
    "tanker [[COUNT] [type N] for INCIDENT [at: PLACE] [near: TEXT] [agency: USFS] [attack: "
    "extended] "
    "[base: NAME] [number: …] [ground: …] [air: …] [reload: …] [aircraft: …] [hazards: "
    "…] [use: CALL_SIGN]]",
    "Dispatch airtankers. On its own, it shows each base's line.",
    topic="aircraft",
    example="tanker 2 for Cedar Creek at: 40 10.5, -122 50.2",
    options=_TANKER,
    free_text=_SORTIE,
)
def tanker(line: Line) -> Command:
    if not line.words:
        return ShowBases()
    count, types, incident = line.match(
        r"(?:([1-9][0-9]?) )?(?:type (.+?) )?for (.+)", "That needs “for” and the incident's name."
    )
    return SendTankers(incident, int(count or 1), read_types(types), entries=line.given(_TANKER))


@verb(
    "divert CALL_SIGN to INCIDENT [at: PLACE] [because: REASON]",
    "Divert an airtanker, under a new A number.",
    topic="aircraft",
    example="divert T-94 to Juniper Flat",
    options=_SORTIE,
    free_text=_SORTIE,
)
def divert(line: Line) -> Command:
    sign, incident = line.match(
        r"(.+?) to (.+)", "That needs a call sign, “to” and the incident's name."
    )
    return Divert(sign, incident, entries=line.given(_SORTIE))


@verb(
    "nodivert INCIDENT [off]",
    "Set, renew or lift a no-divert.",
    topic="aircraft",
    example="nodivert Cedar Creek",
)
def no_divert(line: Line) -> Command:
    incident, off = line.match(r"(.+?)( off)?", "That needs the incident's name.")
    return NoDivert(incident, not off)


@verb(
    "flight [CALL_SIGN [to PLACE] eta: 1430 [zone: MDT] [mission: recon]]",
    "Follow a flight, or give a new ETA. A special mission must check in. On its own, "
    "it lists them.",
    topic="aircraft",
    example="flight H-506 to Chico eta: 1430",
    options=_FLIGHT,
)
def flight(line: Line) -> Command:
    if not line.words:
        return ShowFlights()
    sign, place = line.match(r"(.+?)(?: to (.+))?", "That needs a call sign.")
    if not line.option("eta"):
        raise line.refusal("A flight needs its eta:.")
    return FileFlight(sign, place, entries=line.given(_FLIGHT))


@verb(
    "position CALL_SIGN [at PLACE]",
    "Log an aircraft's check-in.",
    topic="aircraft",
    example="position H-506 at Black Butte",
    free_text=("",),
)
def position(line: Line) -> Command:
    return Position(*line.match(r"(.+?)(?: (?:at|over) (.+))?", "That needs a call sign."))


@verb("landed CALL_SIGN", "Close a flight.", topic="aircraft", example="landed H-506")
def landed(line: Line) -> Command:
    return Landed(line.call_sign())


@verb(
    "air [INCIDENT]",
    "Show the supervision called for, and start-up and cut-off.",
    topic="aircraft",
    example="air Cedar Creek",
)
def air(line: Line) -> Command:
    return AskAdvice(clip(line.words, 100))


@verb(
    "tfr INCIDENT at: COORDINATES [radius: 5] [elevation: FEET] [air: FREQUENCY] [near: "
    "TEXT] [hours: …]",
    "Draft a flight restriction request.",
    topic="aircraft",
    example="tfr Cedar Creek at: 40 10.5, -122 50.2 radius: 5 elevation: 4200",
    options=_TFR,
    free_text=_TFR,
)
def tfr(line: Line) -> Command:
    return DraftTfr(
        line.match("(.{1,100})", "That needs the incident's name.")[0], entries=line.given(_TFR)
    )
