package dev.lockstep.rel.internal.function;

import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** What one operand of a function may be. The dialect decides which other types it converts. */
public enum OperandKind {
  NUMBER("a number"),
  WHOLE_NUMBER("a whole number"),
  TEXT("text"),
  /** Text that names a time zone. */
  ZONE("the name of a zone"),
  BOOLEAN("a BOOLEAN"),
  TIMESTAMP("a TIMESTAMP"),
  INTERVAL("an interval"),
  NUMBER_OR_TIMESTAMP("a number or a TIMESTAMP"),
  /** A value that has others between it and the next. */
  CONTINUOUS("a number, a TIMESTAMP or an interval"),
  SUBTRACTABLE("a number, a BOOLEAN or a TIMESTAMP"),
  COMPARABLE("a value that can be compared");

  private final String words;

  OperandKind(String words) {
    this.words = words;
  }

  /** Names the kind for a message. */
  public String words() {
    return words;
  }

  public boolean admits(RelDataType type) {
    return switch (this) {
      case NUMBER -> SqlTypeUtil.isNumeric(type);
      case WHOLE_NUMBER -> SqlTypeUtil.isIntType(type);
      case TEXT, ZONE -> SqlTypeUtil.isCharacter(type);
      case BOOLEAN -> SqlTypeUtil.isBoolean(type);
      case TIMESTAMP -> type.getSqlTypeName() == SqlTypeName.TIMESTAMP;
      case INTERVAL -> SqlTypeUtil.isInterval(type);
      case NUMBER_OR_TIMESTAMP -> NUMBER.admits(type) || TIMESTAMP.admits(type);
      case CONTINUOUS ->
          NUMBER_OR_TIMESTAMP.admits(type)
              || SqlTypeName.DAY_INTERVAL_TYPES.contains(type.getSqlTypeName());
      case SUBTRACTABLE -> NUMBER_OR_TIMESTAMP.admits(type) || BOOLEAN.admits(type);
      case COMPARABLE ->
          !type.isStruct() && type.getComponentType() == null && type.getKeyType() == null;
    };
  }
}
