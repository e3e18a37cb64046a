package dev.lockstep.cli;

import dev.lockstep.cli.internal.ShellCommand;
import dev.lockstep.cli.internal.terminal.StandardStreams;

/** The {@code lockstep} command. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(ShellCommand.run(StandardStreams.system(), arguments));
  }
}
