package dev.reweave.http.access;

import dev.reweave.host.SettingSource;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.attribute.UserPrincipal;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The users of this host who need no token: root, the server's own user, and those that a setting
 * names.
 */
final class LocalUsers {
  private static final boolean LINUX = System.getProperty("os.name").equals("Linux");

  private final Set<UserPrincipal> users = new HashSet<>();

  LocalUsers(SettingSource settings, String setting) throws IOException {
    if (LINUX) {
      for (String user :
          Stream.concat(Stream.of("0", SocketTable.ownUser()), settings.list(setting).stream())
              .toList()) {
        users.add(
            find(user)
                .orElseThrow(
                    () ->
                        Refusal.invalid(
                            setting + " names '" + user + "', who is no user of this host.")));
      }
    }
  }

  /** Other systems do not tell who owns a socket. */
  boolean own(ClientConnection connection) {
    return !LINUX
        || connection.owner().flatMap(LocalUsers::find).filter(users::contains).isPresent();
  }

  /** By name or by id. Two principals are equal if their ids are. */
  private static Optional<UserPrincipal> find(String user) {
    try {
      return Optional.of(
          FileSystems.getDefault().getUserPrincipalLookupService().lookupPrincipalByName(user));
    } catch (IOException unknown) {
      return Optional.empty();
    }
  }
}
