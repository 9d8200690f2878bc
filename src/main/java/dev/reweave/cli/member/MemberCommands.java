package dev.reweave.cli.member;

import dev.reweave.cli.support.Commands;
import java.util.List;

/** The commands that both jars share. */
public final class MemberCommands {
  public static final Commands.Group ALL =
      new Commands.Group(
          "Manage a member, on its own host",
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
              PresentCommand.class));

  private MemberCommands() {}
}
