package dev.lockstep.postgres.internal.value;

import dev.lockstep.dialect.internal.parser.ArrayText;
import dev.lockstep.dialect.internal.parser.IntervalText;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.postgres.internal.wire.ClientMessage;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import dev.lockstep.session.internal.command.ParameterValue;
import dev.lockstep.session.internal.system.PostgresType;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the values that a client sends. A timestamp in text stays text, so that the column or the
 * comparison that receives it keeps all of its digits.
 */
public record ClientValueDecoder(ZoneId zone) {
  private static final Pattern OFFSET =
      Pattern.compile("(?<=:\\d\\d(\\.\\d{1,9})?) ?[-+]\\d\\d(:?\\d\\d){0,2}$");
  private static final Pattern BARE_OFFSET = Pattern.compile(" [-+]\\d\\d(:\\d\\d){0,2}$");
  private static final Pattern OCTAL = Pattern.compile("\\\\[0-3][0-7][0-7]");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,200}\\.?\\d{0,200}|\\.\\d{1,200})([eE][-+]?\\d{1,3})?");

  /** Reads a value of a type. */
  public ParameterValue read(PostgresType type, byte @Nullable [] bytes, boolean binary) {
    if (bytes == null) {
      return ParameterValue.NULL;
    }
    if (!binary) {
      return fromText(type, ClientMessage.text(bytes, 0, bytes.length));
    }
    if (type.length() > 0 && type.type() != Type.TEXT && bytes.length != type.length()) {
      throw ProtocolErrors.of(
          "22P03",
          "A binary " + type.shortName() + " has " + type.length() + " bytes, not " + bytes.length);
    }
    try {
      return fromBinary(type, bytes);
    } catch (ArithmeticException e) {
      throw ProtocolErrors.of("22008", "The " + type.shortName() + " is infinite or out of range");
    }
  }

  /** Reads the elements of an array. With no type, text is left for the statement to convert. */
  public List<ParameterValue> readArray(PostgresType type, byte[] bytes, boolean binary) {
    if (binary) {
      return ArrayFormat.readBinary(new ClientMessage(' ', bytes)).stream()
          .map(item -> read(type, item, true))
          .toList();
    }
    String text = ClientMessage.text(bytes, 0, bytes.length);
    List<@Nullable String> items = ArrayText.parse(text);
    if (items == null) {
      throw invalid(text, "array of one dimension");
    }
    return items.stream()
        .map(item -> item == null ? ParameterValue.NULL : fromText(type, item))
        .toList();
  }

  public ParameterValue fromText(PostgresType type, String text) {
    return switch (type) {
      case BOOL -> new ParameterValue(Type.BOOLEAN, truth(text) ? 1L : 0L);
      case BYTEA -> new ParameterValue(Type.BINARY, bytes(text));
      case INT2, INT4, INT8, OID, FLOAT4, FLOAT8 -> cast(text, type.type());
      case NUMERIC -> {
        if (!NUMBER.matcher(text.strip()).matches()) {
          throw invalid(text, "DECIMAL");
        }
        yield decimal(new BigDecimal(text.strip()));
      }
      // Drivers add the offset of their own zone, which these types ignore.
      case DATE -> cast(BARE_OFFSET.matcher(withoutOffset(text)).replaceFirst(""), Type.DATE);
      case TIME -> cast(withoutOffset(text), Type.TIME);
      case TIMESTAMP -> new ParameterValue(Type.TEXT, withoutOffset(text));
      case TIMESTAMPTZ ->
          new ParameterValue(
              Type.TEXT,
              BARE_OFFSET.matcher(text).find() && text.indexOf(' ') == text.lastIndexOf(' ')
                  ? text.replace(" ", " 00:00")
                  : text);
      case INTERVAL -> {
        IntervalText interval = IntervalText.parse(text);
        if (interval == null) {
          throw invalid(text, "interval");
        }
        yield interval(interval);
      }
      case CHAR, NAME, TEXT, JSON, JSONB, BPCHAR, VARCHAR, UUID ->
          new ParameterValue(Type.TEXT, text);
    };
  }

  private ParameterValue fromBinary(PostgresType type, byte[] bytes) {
    ClientMessage in = new ClientMessage(' ', bytes);
    Object value =
        switch (type) {
          case BOOL -> in.readByte() == 0 ? 0L : 1L;
          case BYTEA -> bytes;
          case INT2 -> (long) (short) in.readShort();
          case INT4 -> (long) in.readInt();
          case OID -> Integer.toUnsignedLong(in.readInt());
          case INT8 -> in.readLong();
          case FLOAT4 -> (double) Float.intBitsToFloat(in.readInt());
          case FLOAT8 -> Double.longBitsToDouble(in.readLong());
          case NUMERIC -> decimal(BinaryNumeric.read(in));
          case DATE ->
              within(in.readInt(), Integer.MIN_VALUE, Integer.MAX_VALUE) + ValueEncoder.EPOCH_DAY;
          case TIME -> within(in.readLong(), -1, PostgresTimeText.MICROS_PER_DAY) * 1000;
          case TIMESTAMPTZ -> sinceEpoch(in);
          case TIMESTAMP -> {
            LocalDateTime clock =
                Timestamps.toLocal(sinceEpoch(in), PostgresTimeText.MICRO_DIGITS, ZoneOffset.UTC);
            yield Timestamps.fromLocal(clock, PostgresTimeText.MICRO_DIGITS, zone);
          }
          case INTERVAL -> {
            long nanos = Math.multiplyExact(in.readLong(), 1000);
            int days = in.readInt();
            yield interval(new IntervalText(in.readInt(), days, nanos));
          }
          case UUID -> new UUID(in.readLong(), in.readLong()).toString();
          case JSONB -> {
            in.readByte();
            yield ClientMessage.text(bytes, 1, bytes.length - 1);
          }
          case CHAR, NAME, TEXT, JSON, BPCHAR, VARCHAR ->
              ClientMessage.text(bytes, 0, bytes.length);
        };
    return value instanceof ParameterValue typed ? typed : new ParameterValue(type.type(), value);
  }

  private static long sinceEpoch(ClientMessage in) {
    return Math.addExact(
        within(in.readLong(), Long.MIN_VALUE, Long.MAX_VALUE),
        ValueEncoder.EPOCH_DAY * PostgresTimeText.MICROS_PER_DAY);
  }

  /** Returns a value that lies between two others; the ends of a range stand for infinity. */
  private static long within(long value, long below, long above) {
    if (value <= below || value >= above) {
      throw new ArithmeticException();
    }
    return value;
  }

  private ParameterValue cast(String text, Type type) {
    return new ParameterValue(type, Values.cast(text, Type.TEXT, type, zone));
  }

  private static String withoutOffset(String text) {
    return OFFSET.matcher(text).replaceFirst("");
  }

  private static ParameterValue decimal(BigDecimal written) {
    BigDecimal number = written.setScale(Math.max(0, written.scale()), RoundingMode.UNNECESSARY);
    return new ParameterValue(
        Type.decimal(Math.max(number.precision(), number.scale()), number.scale()), number);
  }

  private static ParameterValue interval(IntervalText interval) {
    if (interval.isMixed()) {
      throw ProtocolErrors.of("0A000", "An interval cannot mix months with shorter units");
    }
    return interval.months() != 0
        ? new ParameterValue(Type.MONTHS, interval.months())
        : new ParameterValue(Type.DURATION, interval.length());
  }

  /** Reads a boolean in any of PostgreSQL's spellings. */
  public static boolean truth(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "t", "true", "y", "yes", "on", "1" -> true;
      case "f", "false", "n", "no", "off", "0" -> false;
      default -> throw invalid(text, "BOOLEAN");
    };
  }

  private static byte[] bytes(String text) {
    if (text.startsWith("\\x")) {
      try {
        return HexFormat.of().parseHex(text, 2, text.length());
      } catch (IllegalArgumentException e) {
        throw invalid(text, "bytea");
      }
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Matcher octal = OCTAL.matcher(text);
    int next = 0;
    for (int slash = text.indexOf('\\'); slash >= 0; slash = text.indexOf('\\', next)) {
      bytes.writeBytes(text.substring(next, slash).getBytes(StandardCharsets.UTF_8));
      if (text.startsWith("\\\\", slash)) {
        bytes.write('\\');
        next = slash + 2;
      } else if (octal.region(slash, text.length()).lookingAt()) {
        next = octal.end();
        bytes.write(Integer.parseInt(text, slash + 1, next, 8));
      } else {
        throw invalid(text, "bytea");
      }
    }
    bytes.writeBytes(text.substring(next).getBytes(StandardCharsets.UTF_8));
    return bytes.toByteArray();
  }

  private static RuntimeException invalid(String text, String type) {
    return ProtocolErrors.of("22P02", Values.quote(text) + " is not a valid " + type);
  }
}
