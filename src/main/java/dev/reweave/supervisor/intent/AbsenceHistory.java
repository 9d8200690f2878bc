package dev.reweave.supervisor.intent;

import java.util.Optional;

/**
 * The recent past of a member that is or was silent. Times are in milliseconds since 1970.
 *
 * @param since when it last fell silent, or began to answer
 * @param out whether the shape avoids it
 * @param absences how often it has been left out, without an hour of calm between
 */
record AbsenceHistory(boolean silent, long since, boolean out, int absences) {
  private static final long HOUR = 3_600_000;
  private static final long LEAST_PROBATION = 10_000;

  static AbsenceHistory silentFrom(long now) {
    return new AbsenceHistory(true, now, false, 0);
  }

  /** Nothing once there is no more to remember. */
  Optional<AbsenceHistory> next(boolean isSilent, long now, long checkedAt, long grace) {
    AbsenceHistory absence =
        isSilent == silent ? this : new AbsenceHistory(isSilent, now, out, absences);
    // Only a check shows that it has answered for so long. It may have gone since the last.
    boolean onProbation = !isSilent && out && absences > 1;
    if ((onProbation ? checkedAt : now) < absence.due(grace)) {
      return Optional.of(absence);
    }
    if (isSilent) {
      return Optional.of(new AbsenceHistory(true, absence.since, true, absences + 1));
    }
    return out ? Optional.of(new AbsenceHistory(false, now, false, absences)) : Optional.empty();
  }

  /** When it changes by itself. Each further absence doubles the wait to be taken back. */
  long due(long grace) {
    if (silent) {
      return out ? Long.MAX_VALUE : since + grace;
    }
    if (!out) {
      return absences == 0 ? since : since + HOUR;
    }
    return since
        + (absences < 2
            ? 0
            : Math.min(HOUR, Math.max(grace, LEAST_PROBATION) << Math.min(absences - 1, 10)));
  }
}
