package dev.reweave.supervisor.faults;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.host.Causes;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.sql.SQLException;
import java.util.Optional;
import org.springframework.transaction.TransactionException;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** Why the database refused some work, and whether waiting can help. */
public record DatabaseFault(Kind kind, String detail) {
  /** What it takes for the work to succeed. */
  public enum Kind {
    /** Time. */
    OUTAGE,
    /** An operator who frees or fixes the disk. */
    STORAGE,
    /** Nothing will do. */
    PERMANENT
  }

  public static DatabaseFault of(Throwable fault) {
    Optional<SQLException> cause = Causes.find(fault, SQLException.class);
    if (cause.isEmpty()) {
      return fault instanceof TransactionException
          ? outage(Causes.describe(fault))
          : permanent(Causes.describe(fault));
    }
    return cause.get() instanceof SQLiteException sqlite ? ofSqlite(sqlite) : ofState(cause.get());
  }

  public Refusal toProblem() {
    return new Refusal(
        kind == Kind.PERMANENT ? ErrorCode.INTERNAL_ERROR : ErrorCode.UNAVAILABLE, detail);
  }

  private static DatabaseFault ofSqlite(SQLiteException fault) {
    String said = String.valueOf(fault.getMessage());
    // An extended result code has its primary one in the lowest byte.
    return switch (SQLiteErrorCode.getErrorCode(fault.getErrorCode() & 0xFF)) {
      case SQLITE_BUSY, SQLITE_LOCKED ->
          new DatabaseFault(
              Kind.OUTAGE,
              "Another program has locked the database, so nothing was stored. Close it, and try"
                  + " again.");
      case SQLITE_FULL -> diskFull();
      case SQLITE_READONLY, SQLITE_IOERR, SQLITE_CANTOPEN, SQLITE_PERM -> unwritable(said);
      case SQLITE_NOMEM, SQLITE_INTERRUPT, SQLITE_PROTOCOL -> outage(said);
      default -> permanent(said);
    };
  }

  /** By the classes of SQLSTATE, as PostgreSQL's manual lists them. */
  private static DatabaseFault ofState(SQLException fault) {
    String state = requireNonNullElse(fault.getSQLState(), "");
    String said = String.valueOf(fault.getMessage());
    if (state.equals("53100")) {
      return diskFull();
    }
    if (state.equals("25006") || state.startsWith("58")) {
      return unwritable(said);
    }
    // Bad data, a broken constraint, a missing table or right, a hard limit, and corruption.
    return state.matches("(0A|22|23|42|54|XX)...") ? permanent(said) : outage(said);
  }

  private static DatabaseFault diskFull() {
    return new DatabaseFault(
        Kind.STORAGE,
        "The database's disk is full. Free some space on it, or delete an overlay."
            + " reweave.retention.keep bounds what old plans take.");
  }

  private static DatabaseFault unwritable(String said) {
    return new DatabaseFault(
        Kind.STORAGE,
        "The database cannot be written (" + said + "). Check its disk's space and permissions.");
  }

  private static DatabaseFault outage(String said) {
    return new DatabaseFault(
        Kind.OUTAGE, "The database does not answer (" + said + "). Try again shortly.");
  }

  private static DatabaseFault permanent(String said) {
    return new DatabaseFault(
        Kind.PERMANENT,
        "The database refuses this ("
            + said
            + "), and a repeat will not help. If it is damaged, restore a backup.");
  }
}
