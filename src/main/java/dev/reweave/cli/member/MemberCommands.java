package dev.reweave.cli.member;

import java.util.List;

/** The commands that both jars share. */
public final class MemberCommands {
  public static final List<Class<?>> ALL =
      List.of(
          FoundCommand.class,
          InviteCommand.class,
          InvitationsCommand.class,
          JoinCommand.class,
          LeaveCommand.class,
          EvictCommand.class,
          DoctorCommand.class,
          TeardownCommand.class,
          IdentityCommand.class,
          PresentCommand.class);

  private MemberCommands() {}
}
