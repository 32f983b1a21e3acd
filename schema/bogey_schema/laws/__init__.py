"""One model for each acceleration law."""

from bogey_schema.model import Choice

LAW = Choice(
    "model",
    {
        "inverse_power": "laws.inverse_power.InversePower",
        "arrhenius": "laws.arrhenius.Arrhenius",
        "doubling": "laws.doubling.Doubling",
        "coffin_manson": "laws.coffin_manson.CoffinManson",
        "peck": "laws.peck.Peck",
        "lawson": "laws.lawson.Lawson",
        "norris_landzberg": "laws.norris_landzberg.NorrisLandzberg",
    },
)
