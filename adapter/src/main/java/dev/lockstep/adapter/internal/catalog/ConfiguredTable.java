package dev.lockstep.adapter.internal.catalog;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.SourceFactory;
import dev.lockstep.adapter.SourceOptions;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A table that a model lists. It keeps its source, for each zone, while that is current. */
public final class ConfiguredTable {
  private final String name;
  private final SourceFactory factory;
  private final Map<String, String> options;
  private final Path base;
  private final Map<ZoneId, Source> sources = new HashMap<>();

  ConfiguredTable(String name, SourceFactory factory, Map<String, String> options, Path base) {
    this.name = name;
    this.factory = factory;
    this.options = options;
    this.base = base;
  }

  public String name() {
    return name;
  }

  public String type() {
    return factory.type();
  }

  public synchronized Source source(ZoneId zone) {
    try {
      Source source = sources.get(zone);
      if (source == null || !source.isCurrent()) {
        source = factory.open(new Options(zone));
        sources.put(zone, source);
      }
      return source;
    } catch (LockstepException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new LockstepException(Code.STORAGE, "Cannot open the table " + name + ": " + e, e);
    }
  }

  /** The model's entry, as the factory sees it. */
  private final class Options implements SourceOptions {
    private final ZoneId zone;

    Options(ZoneId zone) {
      this.zone = zone;
    }

    @Override
    public Set<String> names() {
      return Collections.unmodifiableSet(options.keySet());
    }

    @Override
    public Optional<String> find(String option) {
      return Optional.ofNullable(options.get(option));
    }

    @Override
    public String require(String option) {
      return find(option)
          .orElseThrow(
              () ->
                  new LockstepException(
                      Code.INVALID_VALUE,
                      "The model's table " + name + " needs the option \"" + option + "\""));
    }

    @Override
    public Path path(String option) {
      return base.resolve(require(option));
    }

    @Override
    public ZoneId zone() {
      return zone;
    }
  }
}
