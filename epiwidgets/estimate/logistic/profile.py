"""The default logistic fit: a profile likelihood for the size, and the forecast band it gives."""

import math

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets._special import stdtrit
from epiwidgets.estimate.logistic.curve import Rows
from epiwidgets.estimate.logistic.likelihood import Likelihood, log_rise
from epiwidgets.estimate.search import Minimum


class Profile:
    """The best curve, and the best ones of smaller and larger sizes as far as the counts allow.

    A curve is allowed if z = sqrt(2 × the log-likelihood it loses) is at most `reach`, Student's
    97.5% point. `interval` holds the final totals of the outermost two.
    """

    def __init__(self, rows: Rows) -> None:
        self.rows, self.likelihood = rows, Likelihood(rows)
        self.reach = float(stdtrit(rows.new.size - 3, 0.975))
        self.best = self.likelihood.maximum()
        for last_try in (False, False, True):
            self.path = [self.best]
            low, high = self._walk(-1), self._walk(+1)
            better = min(self.path, key=lambda point: point.cost)
            if last_try or better.cost > self.best.cost - 0.01:
                break
            self.best = self.likelihood.best(better.at)
        self.curve = self.likelihood.curve(self.best.at)
        self.size = rows.before + math.exp(self.best.at[0])
        self.interval = (rows.before + low, rows.before + high)

    def _z(self, point: Minimum) -> float:
        return math.sqrt(2 * max(point.cost - self.best.cost, 0))

    def _walk(self, side: int) -> float:
        """Step from the best M to the end of its interval, adding each fit to `path`.

        Steps are taken in u = cases / M, in which z is close to a straight line, and in which
        an infinite size is just the point 0.
        """
        cases, endless = self.likelihood.cases, self.likelihood.high[0]
        least = cases / math.exp(endless)
        point, inside, z_inside = self.best, cases / math.exp(self.best.at[0]), 0.0
        variance = _inverse(point.curvature)[0, 0]
        stride = min(inside * math.sqrt(variance) * self.reach / 3, 0.2) if inside > 0.05 else 0.05
        outside, z_outside = math.nan, math.nan
        for _ in range(40):
            if math.isnan(outside):
                if side > 0 and inside <= least * 1.001:
                    return math.inf
                u = max(inside - side * stride, least)
            else:
                part = (self.reach - z_inside) / (z_outside - z_inside)
                u = inside + min(max(part, 0.05), 0.95) * (outside - inside)
            found = self._at_size(point, math.log(cases / u))
            z = self._z(found)
            if z <= self.reach + 0.004:
                self.path.append(found)
                if z >= self.reach - 0.004 and u > least:
                    return cases / u
                stride *= min(self.reach / 3 / max(z - z_inside, 1e-9), 2.5)
                point, inside, z_inside = found, u, z
            else:
                outside, z_outside = u, z
        return cases / inside

    def _at_size(self, near: Minimum, log_added: float) -> Minimum:
        """Return the best fit at this ln M, starting from a curve with the same total today."""
        rate, x0 = math.exp(near.at[1]), near.at[2]
        grown = rate * self.likelihood.days[-1]
        # The share of M reached by the last day is (1 - exp(-grown)) σ(x0 + grown).
        log_share = near.at[0] - log_added - np.logaddexp(0, -x0 - grown)
        if x0 + grown < 1.5 and log_share < -0.05:
            x0 = log_share - math.log(-math.expm1(log_share)) - grown
        return self.likelihood.best(np.array([log_added, near.at[1], x0]), log_added, steps=30)

    def forecast(self, ahead: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the total and its 95% band, `ahead` days (whole rows) after the last date.

        A curve on the path has used z² of reach². The rest is left for its other two parameters
        and for the noise of the counts that are unreported or still to come. The band is the
        envelope of all of these.
        """
        rows, lows, highs = self.rows, [], []
        for point in self.path:
            left = math.sqrt(max(self.reach**2 - self._z(point) ** 2, 0))
            mean, gradient, squares = self._unknown(point.at, ahead)
            # At x0's limit the curve is a plain decline, and only its rate is left to vary.
            free = slice(1, 2 if point.at[2] > 3 else 3)
            variance = (_inverse(point.curvature[free, free]) @ gradient[free]) * gradient[free]
            doubt = np.minimum(left * np.sqrt(np.abs(variance.sum(axis=0))), 3)
            down, up = self._noise(mean, squares, left)
            lows.append(mean - np.hypot(mean * np.expm1(-doubt), down))
            highs.append(mean + np.hypot(mean * np.expm1(doubt), up))
        counted = rows.unreported.counted.sum()
        # A running total never falls, so neither does a bound on it.
        low = np.maximum.accumulate(np.maximum(np.min(lows, axis=0), counted))
        high = np.maximum.accumulate(np.max(highs, axis=0))
        best, _, _ = self._unknown(self.best.at, ahead)
        settled = rows.so_far - counted
        return settled + best, settled + low, settled + high

    def final_total(self) -> tuple[float, float, float]:
        """Return all that is reported, unreported and still to come, with its 95% interval.

        What has been reported is known, so it takes the place of what the curve expected. The
        interval is the curve's, widened for that shift and for the noise of the unreported counts.
        """
        rows, (low, high) = self.rows, self.interval
        lacking = float(rows.unreported.lacking(self.curve).sum())
        size = rows.so_far + lacking + self.curve.to_come(rows.last)
        shift = size - self.size
        low, high = low + min(shift, 0), high + max(shift, 0)
        if lacking:
            mean, _, squares = self._unreported(self.best.at)
            down, up = self._noise(np.array([mean]), np.array([squares]), self.reach)
            low, high = size - math.hypot(size - low, *down), size + math.hypot(high - size, *up)
        return size, max(low, rows.so_far), high

    def _unreported(self, at: Floats) -> tuple[float, Floats, float]:
        """Return the cases of the unreported rows, their gradient, and their sum of squares."""
        rows, unreported = self.rows, self.rows.unreported
        log_mean, gradient = log_rise(at, unreported.days - rows.origin, unreported.widths)
        mean = np.maximum(np.exp(log_mean), unreported.counted)
        squares = mean**2 @ (rows.calendar.step / unreported.widths)
        return float(mean.sum()), gradient @ mean, float(squares)

    def _unknown(self, at: Floats, ahead: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the cases unreported or to come, the gradient of their ln, and their squares."""
        log_coming, gradient = log_rise(at, self.rows.last - self.rows.origin + ahead, ahead)
        coming = np.exp(log_coming)
        unreported, its_gradient, its_squares = self._unreported(at)
        mean = coming + unreported
        gradient = (gradient * coming + its_gradient[:, None]) / np.maximum(mean, 1e-300)
        return mean, gradient, np.cumsum(np.diff(coming, prepend=0) ** 2) + its_squares

    def _noise(self, mean: Floats, squares: Floats, reach: float) -> tuple[Floats, Floats]:
        """Return how far down and up chance takes a sum of counts, at `reach` standard deviations.

        `squares` is the sum of the squared means of its rows.
        """
        scatter = 1 + squares / np.maximum(mean, 1e-300) / self.likelihood.dispersion
        # Counts are skewed, but their square roots are close to normal.
        root, noise = np.sqrt(mean), reach * np.sqrt(scatter) / 2
        return mean - np.maximum(root - noise, 0) ** 2, (root + noise) ** 2 - mean


def _inverse(curvature: Floats) -> Floats:
    """Return the covariance, which is large but finite where the counts leave a parameter open."""
    ridge = np.diag(1e-12 * curvature.diagonal() + 1e-9)
    return np.linalg.inv(curvature + ridge).astype(float)
