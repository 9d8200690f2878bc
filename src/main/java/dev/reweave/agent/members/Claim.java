package dev.reweave.agent.members;

/**
 * Something that a member's contact says is its own.
 *
 * @param rank when this host first saw the member claim it; the lowest wins
 */
public record Claim(Kind kind, String value, long rank) {
  /** Several members may offer one subnet. Each of the rest has one holder. */
  public enum Kind {
    NAME,
    HOST_NAME,
    ADDRESS,
    KEY,
    SUBNET
  }

  public static Claim of(Kind kind, String value) {
    return new Claim(kind, value, 0);
  }

  Claim ranked(long at) {
    return new Claim(kind, value, at);
  }
}
