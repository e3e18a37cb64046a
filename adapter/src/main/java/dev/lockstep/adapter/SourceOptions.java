package dev.lockstep.adapter;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Optional;
import java.util.Set;

/** A table's entry in a model, and the settings that it is read with. Lockstep implements it. */
public interface SourceOptions {
  /** Returns the names of the options given, apart from {@code name} and {@code type}. */
  Set<String> names();

  /** Returns an option. Names ignore case. */
  Optional<String> find(String name);

  /** Returns an option, or fails the query with a message that names the table and the option. */
  String require(String name);

  /** Returns a required option as a path; a relative one starts at the model file's folder. */
  Path path(String name);

  /** Returns the zone in which to read a time that has no offset. */
  ZoneId zone();
}
