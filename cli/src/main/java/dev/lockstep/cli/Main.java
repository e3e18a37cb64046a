package dev.lockstep.cli;

import dev.lockstep.cli.internal.Console;
import dev.lockstep.cli.internal.ShellCommand;

/** The {@code lockstep} command. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(ShellCommand.run(Console.system(), arguments));
  }
}
