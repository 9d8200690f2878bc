package dev.reweave.protocol.trust;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a node stores of its authorities' word. Each signature was checked when it came.
 *
 * @param admission the signatures of its own admission, by authority
 * @param collecting what its operator has presented, and still lacks a quorum
 * @param decided the revocations and appointments that had a quorum, in the order they were taken
 * @param overlapFrom the version of the oldest authorities whose revocations still count (rule T7)
 * @param overlapHours for how many more hours of running they do; both are absent afterwards
 */
public record Credentials(
    Map<String, String> admission,
    List<Certificate> collecting,
    List<Certificate> decided,
    @Nullable Long overlapFrom,
    @Nullable Integer overlapHours) {
  /** A week. */
  private static final int OVERLAP_HOURS = 168;

  public static final Credentials NONE =
      new Credentials(Map.of(), List.of(), List.of(), null, null);

  /** Rule T5: the settings' authorities, until an appointment has a higher version. */
  public @Nullable Authorities inForce(@Nullable Authorities set) {
    return set == null
        ? null
        : appointed()
            .reduce(set, (latest, next) -> next.version() > latest.version() ? next : latest);
  }

  /**
   * Whether a quorum for a statement would add anything. A revocation that only former authorities
   * have signed needs a new one, since a newcomer would not take it.
   */
  public boolean lacks(Statement statement, Authorities inForce) {
    if (statement instanceof Statement.Appointment appointment) {
      return appointment.authorities().version() > inForce.version();
    }
    return statement instanceof Statement.Revocation
        && decided.stream()
            .noneMatch(known -> known.statement().equals(statement) && known.hasQuorumOf(inForce));
  }

  /**
   * Rules T3 and T7: the authorities whose quorum would make a statement count here. A node that
   * hears of an appointment first must still take what the replaced authorities had signed. They
   * can admit no one, and appoint only such as have been replaced too.
   */
  public List<Authorities> judgesOf(Statement statement, Authorities set) {
    Authorities inForce = requireNonNull(inForce(set));
    Stream<Authorities> replaced =
        Stream.concat(Stream.of(set), appointed())
            .filter(
                former ->
                    overlapFrom != null
                        && former.version() >= Math.max(overlapFrom, set.version())
                        && former.version() < inForce.version()
                        && isOvertaken(statement, former, inForce));
    return Stream.concat(Stream.of(inForce).filter(present -> lacks(statement, present)), replaced)
        .toList();
  }

  private boolean isOvertaken(Statement statement, Authorities signers, Authorities inForce) {
    if (statement instanceof Statement.Appointment appointment) {
      long version = appointment.authorities().version();
      return signers.version() < version
          && version < inForce.version()
          && appointed().noneMatch(known -> known.version() == version);
    }
    return statement instanceof Statement.Revocation
        && decided.stream().noneMatch(known -> known.statement().equals(statement));
  }

  private Stream<Authorities> appointed() {
    return decided.stream()
        .map(Certificate::statement)
        .filter(Statement.Appointment.class::isInstance)
        .map(statement -> ((Statement.Appointment) statement).authorities());
  }

  /** These credentials, once an appointment has replaced some authorities. */
  public Credentials overlapping(Authorities replaced) {
    return new Credentials(
        admission,
        collecting,
        decided,
        requireNonNullElse(overlapFrom, replaced.version()),
        OVERLAP_HOURS);
  }

  public Credentials anHourLater() {
    return overlapHours == null || overlapHours <= 1
        ? new Credentials(admission, collecting, decided, null, null)
        : new Credentials(admission, collecting, decided, overlapFrom, overlapHours - 1);
  }

  /** The signatures that the operator has presented for a statement. */
  public Map<String, String> signaturesOf(Statement statement) {
    return statement instanceof Statement.Admission
        ? admission
        : collecting.stream()
            .filter(open -> open.statement().equals(statement))
            .findFirst()
            .map(Certificate::signatures)
            .orElse(Map.of());
  }

  /** These credentials, with a certificate in the place of what was presented for its statement. */
  public Credentials holding(Certificate presented) {
    return presented.statement() instanceof Statement.Admission
        ? new Credentials(presented.signatures(), collecting, decided, overlapFrom, overlapHours)
        : new Credentials(
            admission,
            Stream.concat(collectingBesides(presented), Stream.of(presented)).toList(),
            decided,
            overlapFrom,
            overlapHours);
  }

  public Credentials deciding(Certificate complete) {
    return new Credentials(
        admission,
        collectingBesides(complete).toList(),
        Stream.concat(decided.stream(), Stream.of(complete)).toList(),
        overlapFrom,
        overlapHours);
  }

  private Stream<Certificate> collectingBesides(Certificate other) {
    return collecting.stream().filter(open -> !open.statement().equals(other.statement()));
  }
}
