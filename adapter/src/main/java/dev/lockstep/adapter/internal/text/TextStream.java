package dev.lockstep.adapter.internal.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.CharSource;
import dev.lockstep.adapter.internal.compression.Zstandard;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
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

/**
 * A file as a stream of UTF-8, whatever its compression and encoding. Offsets count in that.
 *
 * @param isPlain whether the stream is the file's own bytes, so that any part can be read directly
 * @param encoding the name of the file's own, for messages
 */
public record TextStream(Path path, boolean isPlain, String encoding, Opener opener) {
  private static final int BUFFER_BYTES = 1 << 16;

  /** Opens the text from its start. */
  public interface Opener {
    InputStream open() throws IOException;
  }

  /** How a file is packed. Its first bytes tell. */
  private enum Compression {
    NONE,
    GZIP,
    ZSTD
  }

  public static TextStream of(Path path, FileOptions options) {
    String packed = of(path, Compression.NONE, UTF_8).firstBytes();
    Compression compression =
        packed.startsWith("1f8b")
            ? Compression.GZIP
            : packed.equals("28b52ffd") ? Compression.ZSTD : Compression.NONE;
    return of(path, compression, charset(of(path, compression, UTF_8).firstBytes(), options));
  }

  private static TextStream of(Path path, Compression compression, Charset charset) {
    return new TextStream(
        path,
        compression == Compression.NONE && charset.equals(UTF_8),
        charset.name(),
        () -> {
          InputStream file = Files.newInputStream(path);
          try {
            return transcode(unpack(file, compression), charset);
          } catch (IOException e) {
            file.close();
            throw e;
          }
        });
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

  OpenText open() {
    try {
      return new OpenText(opener.open());
    } catch (IOException e) {
      throw FileErrors.unreadable(path, e);
    }
  }

  /** Returns the first bytes of the text, up to a size. */
  public TextBlock head(int size) {
    byte[] bytes = new byte[size + LittleEndian.PADDING];
    try (OpenText input = open()) {
      int length = input.read(bytes, 0, size);
      return new TextBlock(bytes, length, 0, length < size);
    }
  }

  /** Returns the error for a fault in a block. */
  public LockstepException error(TextBlock block, MalformedText fault) {
    boolean unfinished =
        block.complete()
            && block.isUnfinished()
            && block.lineEnd(fault.position()) == block.length();
    return error(
        block.offset() + fault.position(),
        fault.problem()
            + (unfinished
                ? ". The line has no end; if it is still being written, ignore_errors = true skips it"
                : ""));
  }

  /** Returns an error that names the file and the line of an offset. */
  public LockstepException error(long offset, String problem) {
    return new LockstepException(Code.INVALID_VALUE, place(offset) + ": " + problem);
  }

  String place(long offset) {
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
    return path + ", line " + line;
  }

  private String firstBytes() {
    TextBlock start = head(4);
    return HexFormat.of().formatHex(start.bytes(), 0, start.length());
  }

  private static InputStream unpack(InputStream file, Compression compression) throws IOException {
    return switch (compression) {
      case NONE -> file;
      case GZIP -> new GZIPInputStream(file, BUFFER_BYTES);
      case ZSTD -> Zstandard.best().unpacking(file);
    };
  }

  private static InputStream transcode(InputStream encoded, Charset charset) throws IOException {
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
            path, "it is not valid " + encoding + " text; set encoding to the one that it has");
      } catch (IOException e) {
        throw FileErrors.unreadable(path, e);
      } catch (LockstepException e) {
        throw e;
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
