"""Point masses on rods, springs and strings, solved apart from the server, with SciPy."""
import itertools

import numpy as np
from scipy.integrate import solve_ivp


class Apparatus:
    """`bodies` are (mass, position, velocity). A link is a dict with the keys of a file's [[link]],
    whose ends are the number of a body or a fixed point."""

    def __init__(self, bodies, links, gravity=9.81):
        self.bodies, self.links, self.gravity = bodies, links, gravity
        self.lightness = np.repeat([1 / body[0] for body in bodies], 3)
        self.size = len(self.lightness)

    def as_file(self):
        def value(each):
            return f'"{each}"' if isinstance(each, str) else np.array(each, float).tolist()
        text = f'version = 1\ntitle = "Made up"\ngravity = {self.gravity}\n'
        for number, (mass, position, velocity) in enumerate(self.bodies):
            text += (f'[[body]]\nname = "b{number}"\nmass = {mass}\n'
                     f"position = {value(position)}\nvelocity = {value(velocity)}\n")
        for number, link in enumerate(self.links):
            text += f'[[link]]\nname = "l{number}"\n'
            for key, each in link.items():
                is_body = key in ("from", "to") and isinstance(each, int)
                text += f"{key} = {value(f'b{each}' if is_body else each)}\n"
        return text

    def geometry(self, y):
        """For each link: its stretch, that's gradient, and the part of its second derivative that
        the velocities give."""
        x, v = y[:self.size].reshape(-1, 3), y[self.size:].reshape(-1, 3)
        stretches, gradients, bends = [], [], []
        for link in self.links:
            span, rate, signs = np.zeros(3), np.zeros(3), np.zeros((len(x), 1))
            for end, sign in ((link["from"], -1), (link["to"], 1)):
                if isinstance(end, int):
                    span, rate, signs[end] = span + sign * x[end], rate + sign * v[end], sign
                else:
                    span = span + sign * np.array(end)
            length = np.linalg.norm(span)
            stretches.append(length - link["length"])
            gradients.append((signs * span / length).ravel())
            bends.append((rate @ rate - (rate @ span / length) ** 2) / length)
        return np.array(stretches), np.array(gradients), np.array(bends)

    def of_kind(self, kind):
        return [number for number, link in enumerate(self.links) if link["kind"] == kind]

    def pull(self, gradients, values, taut):
        """The tensions that bring the values of the rods and of the taut strings to zero."""
        rows = self.of_kind("rod") + list(taut)
        tensions = np.zeros(len(self.links))
        coupling = (gradients[rows] * self.lightness) @ gradients[rows].T
        tensions[rows] = np.linalg.solve(coupling, values[rows]) if rows else []
        return tensions

    def forces(self, y, taut):
        """The accelerations, the tensions, and how fast each link's stretching speeds up."""
        stretches, gradients, bends = self.geometry(y)
        springs = np.zeros(len(self.links))
        for number in self.of_kind("spring"):
            link = self.links[number]
            springs[number] = (link["stiffness"] * stretches[number] +
                               link.get("damping", 0) * gradients[number] @ y[self.size:])
        falling = np.tile([0, -self.gravity, 0], len(self.bodies))
        free = falling - springs @ gradients * self.lightness
        tensions = self.pull(gradients, gradients @ free + bends, taut)
        accelerations = free - tensions @ gradients * self.lightness
        return accelerations, tensions + springs, gradients @ accelerations + bends

    def settle(self, y):
        """Snaps the strings that are at full length, by trying every choice of them."""
        stretches, gradients, _ = self.geometry(y)
        full = [number for number in self.of_kind("string") if stretches[number] > -1e-9]

        def choices(strings):
            return (set(some) for count in range(len(strings), -1, -1)
                    for some in itertools.combinations(strings, count))
        for snapping in choices(full):
            impulses = self.pull(gradients, gradients @ y[self.size:], snapping)
            velocities = y[self.size:] - impulses @ gradients * self.lightness
            rates = gradients @ velocities
            if all(impulses[n] > -1e-12 and rates[n] < 1e-12 for n in full):
                break
        y = np.concatenate([y[:self.size], velocities])
        staying = [number for number in full if rates[number] > -3e-5]
        for taut in choices(staying):
            _, tensions, speeding = self.forces(y, taut)
            if all(tensions[n] > -1e-10 and speeding[n] < 1e-9 for n in staying):
                impulses = self.pull(gradients, gradients @ velocities, taut)
                velocities = velocities - impulses @ gradients * self.lightness
                return np.concatenate([y[:self.size], velocities]), taut
        raise AssertionError("no choice of taut strings fits")

    def solve(self, times):
        """The positions and tensions at each time, and how many events there were."""
        y = np.array([[body[part] for body in self.bodies] for part in (1, 2)], float).ravel()
        now, places, tensions, events = 0, [], [], -1
        while len(places) < len(times):
            y, taut = self.settle(y)
            watches = [(lambda _, y, n=n: self.forces(y, taut)[1][n] + 1e-8) if n in taut else
                       (lambda _, y, n=n, at=max(self.geometry(y)[0][n], 0):
                        at + 1e-11 - self.geometry(y)[0][n]) for n in self.of_kind("string")]
            for watch in watches:
                watch.terminal, watch.direction = True, -1
            part = solve_ivp(lambda _, y: np.concatenate([y[self.size:], self.forces(y, taut)[0]]),
                             (now, times[-1]), y, "DOP853", dense_output=True, events=watches,
                             rtol=1e-12, atol=1e-13, max_step=0.01 if watches else np.inf)
            now, y, events = part.t[-1], part.y[:, -1], events + 1
            for time_s in times[len(places):]:
                if time_s <= now:
                    places.append(part.sol(time_s)[:self.size].reshape(-1, 3))
                    tensions.append(self.forces(part.sol(time_s), taut)[1])
        return np.array(places), np.array(tensions), events
