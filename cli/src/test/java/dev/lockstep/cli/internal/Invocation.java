package dev.lockstep.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.cli.internal.terminal.StandardStreams;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;

/** What a run of the command line in this JVM gave, with no terminal attached. */
record Invocation(int status, String output, String errors) {
  static Invocation of(String... arguments) {
    return withInput("", arguments);
  }

  static Invocation withInput(String input, String... arguments) {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    StandardStreams console =
        new StandardStreams(
            new ByteArrayInputStream(input.getBytes(UTF_8)), output, errors, stream -> 0);
    int status = ShellCommand.run(console, arguments);
    return new Invocation(status, output.toString(UTF_8), errors.toString(UTF_8));
  }
}
