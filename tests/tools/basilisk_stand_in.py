"""Runs an exported module against a stand-in for Basilisk's classes, and prints the vehicle's totals.

    basilisk_stand_in.py MODULE
"""
import gc
import importlib
import runpy
import sys
import types
import weakref
from pathlib import Path

import numpy as np


class Wrapped:
    """As Basilisk's wrappers do, it refuses a name that its C++ class lacks."""

    names = ()

    def __setattr__(self, name, value):
        if name not in self.names:
            raise ValueError(f"no such variable: {name}")
        object.__setattr__(self, name, value)


class Particle(Wrapped):
    names = ("massInit", "k", "c", "r_PB_B", "pHat_B", "rhoInit", "rhoDotInit",
             "nameOfRhoState", "nameOfRhoDotState", "nameOfMassState")


class Spacecraft(Wrapped):
    names = ("hub", "pointers")

    def __init__(self):
        self.hub = types.SimpleNamespace(mHub=500.0, r_BcB_B=[[0], [0], [0]], IHubPntBc_B=(100 * np.eye(3)).tolist())
        self.pointers = []

    def addStateEffector(self, particle):
        self.pointers.append(weakref.ref(particle))  # raw, in Basilisk


def main(path):
    simulation = types.SimpleNamespace(linearSpringMassDamper=types.SimpleNamespace(LinearSpringMassDamper=Particle))
    sys.modules.update({"Basilisk": types.ModuleType("Basilisk"), "Basilisk.simulation": simulation})
    sys.path.insert(0, str(path.parent))
    spacecraft = Spacecraft()
    module = importlib.import_module(path.stem)
    module.add_slosh(spacecraft, (0, 0, 1)).clear()
    importlib.reload(module)
    runpy.run_path(str(path))["add_slosh"](spacecraft, (0, 0, -1))
    gc.collect()

    particles = [pointer() for pointer in spacecraft.pointers]
    assert None not in particles, "a particle was freed under its spacecraft"
    assert len({particle.nameOfRhoState for particle in particles}) == len(particles)
    hub = spacecraft.hub
    print("mass_kg,moment_kg_m,first_rad_s")
    print(hub.mHub + sum(particle.massInit for particle in particles),
          hub.mHub * hub.r_BcB_B[2][0] + sum(particle.massInit * particle.r_PB_B[2][0] for particle in particles),
          np.sqrt(particles[0].k / particles[0].massInit), sep=",")
    last = spacecraft.pointers[0]
    del spacecraft, particles
    gc.collect()
    assert last() is None, "the particles outlive their spacecraft"


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
