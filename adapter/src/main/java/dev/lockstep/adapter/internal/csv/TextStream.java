package dev.lockstep.adapter.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.CharSource;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;

/** A file as a stream of UTF-8, whatever its compression and encoding. Offsets count in that. */
record TextStream(Path path, Compression compression, Charset charset) {
  private static final int BUFFER_BYTES = 1 << 16;

  /** How a file is packed. Its first bytes tell. */
  enum Compression {
    NONE,
    GZIP,
    ZSTD
  }

  static TextStream of(Path path, FileOptions options) {
    String packed = new TextStream(path, Compression.NONE, UTF_8).firstBytes();
    Compression compression =
        packed.startsWith("1f8b")
            ? Compression.GZIP
            : packed.equals("28b52ffd") ? Compression.ZSTD : Compression.NONE;
    String start = new TextStream(path, compression, UTF_8).firstBytes();
    String other =
        switch (start) {
          case "50415231" -> "a Parquet file; use read_parquet";
          case "504b0304" -> "a zip archive or a workbook; unpack it, or save it as CSV";
          case "d0cf11e0" -> "a workbook; save it as CSV";
          default -> null;
        };
    if (other != null) {
      throw FileErrors.unreadable(path, "it is not CSV but " + other);
    }
    return new TextStream(path, compression, charset(start, options));
  }

  private static Charset charset(String start, FileOptions options) {
    String name = options.text("encoding");
    if (name != null) {
      try {
        Charset named = Charset.forName(name.equalsIgnoreCase("latin-1") ? "latin1" : name);
        return named.name().equals("UTF-16") && start.matches("..00..00") ? UTF_16LE : named;
      } catch (IllegalArgumentException e) {
        throw options.invalid("encoding", "the name of an encoding, such as 'windows-1252'");
      }
    }
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("fffe") || start.matches("(?!00)..00..00")) {
      return UTF_16LE;
    }
    return start.startsWith("feff") || start.matches("00(?!00)..00..") ? UTF_16BE : UTF_8;
  }

  /** Returns whether the stream is the file's own bytes, so that any part can be read directly. */
  boolean isPlain() {
    return compression == Compression.NONE && charset.equals(UTF_8);
  }

  OpenText open() {
    try {
      InputStream file = Files.newInputStream(path);
      try {
        return new OpenText(transcode(unpack(file)));
      } catch (IOException e) {
        file.close();
        throw e;
      }
    } catch (IOException e) {
      throw FileErrors.unreadable(path, e);
    }
  }

  /** Returns the error for a fault in the block that starts at an offset. */
  LockstepException error(long blockOffset, MalformedText fault) {
    return error(blockOffset + fault.position(), fault.problem());
  }

  /** Returns an error that names the file and the line of an offset. */
  LockstepException error(long offset, String problem) {
    long line = 1;
    byte[] bytes = new byte[BUFFER_BYTES];
    byte previous = 0;
    try (OpenText input = open()) {
      for (long done = 0; done < offset; done += bytes.length) {
        int count = input.read(bytes, 0, (int) Math.min(bytes.length, offset - done));
        for (int i = 0; i < count; i++) {
          line += bytes[i] == '\r' || (bytes[i] == '\n' && previous != '\r') ? 1 : 0;
          previous = bytes[i];
        }
      }
    }
    return new LockstepException(Code.INVALID_VALUE, path + ", line " + line + ": " + problem);
  }

  private String firstBytes() {
    byte[] start = new byte[4];
    try (OpenText input = open()) {
      return HexFormat.of().formatHex(start, 0, input.read(start, 0, start.length));
    }
  }

  private InputStream unpack(InputStream file) throws IOException {
    return switch (compression) {
      case NONE -> file;
      case GZIP -> new GZIPInputStream(file, BUFFER_BYTES);
      case ZSTD -> new ZstdInputStream(file);
    };
  }

  private InputStream transcode(InputStream encoded) throws IOException {
    if (charset.equals(UTF_8)) {
      return encoded;
    }
    CharSource characters =
        new CharSource() {
          @Override
          public Reader openStream() {
            return new InputStreamReader(encoded, charset.newDecoder());
          }
        };
    return characters.asByteSource(UTF_8).openStream();
  }

  /** The open stream. Its failures name the file. */
  final class OpenText implements Closeable {
    private final InputStream stream;
    private long offset;

    private OpenText(InputStream stream) {
      this.stream = stream;
    }

    /** Reads {@code length} bytes, or fewer at the end, and returns how many. */
    int read(byte[] bytes, int from, int length) {
      try {
        int count = 0;
        int wanted = 0;
        // In small steps, since a channel copies through native memory that each thread keeps.
        while (count == wanted && count < length) {
          wanted = Math.min(length, count + BUFFER_BYTES);
          count += stream.readNBytes(bytes, from + count, wanted - count);
        }
        offset += count;
        return count;
      } catch (CharacterCodingException e) {
        throw FileErrors.unreadable(
            path, "it is not valid " + charset + " text; set encoding to the one that it has");
      } catch (IOException e) {
        throw FileErrors.unreadable(path, e);
      } catch (RuntimeException e) {
        // The zstd decoder has no one exception for bad input.
        throw FileErrors.unreadable(path, "its compressed data is corrupt");
      }
    }

    /** Moves forward to an offset, or to the end if that comes first. */
    void skipTo(long target) {
      byte[] skipped = new byte[(int) Math.min(BUFFER_BYTES, target - offset)];
      int count = 1;
      while (offset < target && count > 0) {
        count = read(skipped, 0, (int) Math.min(skipped.length, target - offset));
      }
    }

    @Override
    public void close() {
      FileErrors.close(path, stream);
    }
  }
}
