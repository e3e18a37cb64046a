package dev.lockstep.benchmarks;

import com.google.common.base.Splitter;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.DoubleStream;

/** A program that prints the one row of each answer as a line of numbers with commas. */
final class AnsweringProcess implements AutoCloseable {
  private final String name;
  private final Process process;
  private final BufferedReader answers;

  AnsweringProcess(ProcessBuilder program) throws SQLException {
    name = program.command().get(0);
    try {
      process = program.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    } catch (IOException e) {
      throw new SQLException("Cannot start " + name, e);
    }
    answers = process.inputReader(StandardCharsets.UTF_8);
  }

  /** Runs a program from its start to its end, and returns the answer in its last line. */
  static double[] runWhole(ProcessBuilder program) throws SQLException {
    try (AnsweringProcess running = new AnsweringProcess(program)) {
      List<String> lines = running.answers.lines().toList();
      if (running.process.onExit().join().exitValue() != 0 || lines.isEmpty()) {
        throw new SQLException(running.name + " failed");
      }
      return parse(lines.get(lines.size() - 1));
    }
  }

  /** Sends a line, and waits for its answer. */
  double[] ask(String question) throws SQLException {
    try {
      Writer questions = process.outputWriter(StandardCharsets.UTF_8);
      questions.write(question + "\n");
      questions.flush();
      String line = answers.readLine();
      if (line == null) {
        throw new SQLException(name + " ended without an answer");
      }
      return parse(line);
    } catch (IOException e) {
      throw new SQLException(name + " has ended", e);
    }
  }

  private static double[] parse(String row) {
    DoubleStream cells = Splitter.on(',').splitToStream(row).mapToDouble(Double::parseDouble);
    return DoubleStream.concat(DoubleStream.of(1), cells).toArray();
  }

  @Override
  public void close() {
    process.destroy();
  }
}
