package dev.lockstep.adapter.internal.compression;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.adapter.internal.io.LittleEndian;
import io.airlift.compress.Compressor;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Compressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyCompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Each codec reads what another implementation writes, and writes what that one reads. */
class CompressionTest {
  private static final int DRAWS = 300;

  private final Random random = new Random(1);

  @Test
  void snappyAgreesWithAircompressor() {
    for (int draw = 0; draw < DRAWS; draw++) {
      byte[] plain = draw();
      byte[] theirs = pack(new SnappyCompressor(), plain);
      byte[] output = padded(new byte[plain.length]);
      assertThat(Snappy.unpack(padded(theirs), 0, theirs.length, output), is(plain.length));
      assertArrayEquals(plain, Arrays.copyOf(output, plain.length));
      byte[] ours = Snappy.pack(plain, plain.length);
      assertArrayEquals(plain, unpack(new SnappyDecompressor(), ours, plain.length));
      assertThat(ours.length, lessThan(64 + 3 * theirs.length / 2));
    }
  }

  @Test
  void lz4AgreesWithAircompressor() {
    for (int draw = 0; draw < DRAWS; draw++) {
      byte[] plain = draw();
      byte[] theirs = pack(new Lz4Compressor(), plain);
      byte[] output = padded(new byte[plain.length]);
      assertThat(Lz4.unpack(padded(theirs), 0, theirs.length, output, 0), is(plain.length));
      assertArrayEquals(plain, Arrays.copyOf(output, plain.length));
      byte[] ours = Lz4.pack(plain, 0, plain.length);
      assertArrayEquals(plain, unpack(new Lz4Decompressor(), ours, plain.length));
      assertThat(ours.length, lessThan(64 + 3 * theirs.length / 2));
    }
  }

  @Test
  void theKindsOfZstandardReadEachOther() throws IOException {
    List<Zstandard> kinds = List.of(Zstandard.IN_JAVA, Zstandard.best());
    for (int draw = 0; draw < DRAWS / 3; draw++) {
      byte[] plain = draw();
      Zstandard writer = kinds.get(draw % 2);
      Zstandard reader = kinds.get(1 - draw % 2);
      byte[] packed = writer.pack(plain, plain.length);
      byte[] output = padded(new byte[plain.length]);
      assertThat(
          reader.unpack(padded(packed), 0, packed.length, output, plain.length), is(plain.length));
      assertArrayEquals(plain, Arrays.copyOf(output, plain.length));
      ByteArrayOutputStream file = new ByteArrayOutputStream();
      try (OutputStream packing = writer.packing(file)) {
        packing.write(plain);
      }
      try (InputStream unpacking = reader.unpacking(new ByteArrayInputStream(file.toByteArray()))) {
        assertArrayEquals(plain, unpacking.readAllBytes());
      }
    }
  }

  @Test
  void snappyTakesFarRepeatsAndRefusesThoseOfNothing() {
    byte[] output = new byte[64];
    assertThat(unpackSnappy("06 04 6162 0f 02000000", output), is(6));
    assertThat(HexFormat.of().formatHex(output, 0, 6), is("616261626162"));
    assertThrows(RuntimeException.class, () -> unpackSnappy("06 04 6162 01 00", output));
    assertThrows(RuntimeException.class, () -> unpackSnappy("06 04 6162 01 03", output));
    assertThrows(RuntimeException.class, () -> unpackSnappy("06 fc feffffff", output));
    assertThat(unpackSnappy("06 14 6162", output), is(-1));
    assertThat(unpackSnappy("03 04 6162", output), is(-1));
  }

  private static int unpackSnappy(String hex, byte[] output) {
    byte[] bytes = HexFormat.of().parseHex(hex.replace(" ", ""));
    return Snappy.unpack(padded(bytes), 0, bytes.length, output);
  }

  /** Noise and repeats of every length and distance. */
  private byte[] draw() {
    byte[] bytes = new byte[random.nextInt(1 << random.nextInt(19))];
    int longest = 1 + random.nextInt(14);
    for (int at = 0; at < bytes.length; ) {
      int distance =
          random.nextBoolean() ? 0 : Math.min(at, random.nextInt(2 << random.nextInt(17)));
      int end = Math.min(bytes.length, at + 1 + random.nextInt(1 << random.nextInt(longest)));
      for (; at < end; at++) {
        bytes[at] = distance == 0 ? (byte) random.nextInt() : bytes[at - distance];
      }
    }
    return bytes;
  }

  private static byte[] padded(byte[] bytes) {
    return Arrays.copyOf(bytes, bytes.length + LittleEndian.PADDING);
  }

  private static byte[] pack(Compressor compressor, byte[] plain) {
    byte[] packed = new byte[compressor.maxCompressedLength(plain.length)];
    return Arrays.copyOf(
        packed, compressor.compress(plain, 0, plain.length, packed, 0, packed.length));
  }

  private static byte[] unpack(Decompressor decompressor, byte[] packed, int size) {
    byte[] plain = new byte[size];
    assertThat(decompressor.decompress(packed, 0, packed.length, plain, 0, size), is(size));
    return plain;
  }
}
