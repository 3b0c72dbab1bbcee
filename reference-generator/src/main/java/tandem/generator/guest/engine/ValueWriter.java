package tandem.generator.guest.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import tandem.generator.guest.code.Operator;
import tandem.generator.guest.code.RegisterFile;
import tandem.generator.guest.code.Subclass;
import tandem.generator.guest.code.Value;

/**
 * Writes the bytecode that works out values along one path through a region. A guest register lives
 * in a local from its first use on that path, and the thread's array of registers is kept up to
 * date too. So leaving a region costs nothing, wherever that happens.
 */
final class ValueWriter {
  private static final String OPERATOR_TYPE = Type.getInternalName(Operator.class);

  private final Subclass<Region> subclass;
  private final MethodVisitor code;

  /** The local that holds each register, or 0. */
  private final int[] locals = new int[RegisterFile.COUNT];

  private int nextLocal = RegionWriter.FIRST_FREE;

  /** The words that this path has written, and has yet to add to the region's count. */
  int uncounted;

  ValueWriter(Subclass<Region> subclass) {
    this.subclass = subclass;
    code = subclass.code;
  }

  /** One for a path that branches off here. */
  ValueWriter copy() {
    ValueWriter copy = new ValueWriter(subclass);
    System.arraycopy(locals, 0, copy.locals, 0, locals.length);
    copy.nextLocal = nextLocal;
    copy.uncounted = uncounted;
    return copy;
  }

  /** Places a label at which the locals are this path's, and the stack has these types. */
  void place(Label label, Object... stack) {
    List<Object> types = new ArrayList<>(RegionWriter.FRAME);
    types.addAll(Collections.nCopies((nextLocal - RegionWriter.FIRST_FREE) / 2, Opcodes.LONG));
    code.visitLabel(label);
    code.visitFrame(Opcodes.F_NEW, types.size(), types.toArray(), stack.length, stack);
  }

  /** Brings the region's count up to date. */
  void count() {
    if (uncounted > 0) {
      code.visitIincInsn(RegionWriter.COUNT, uncounted);
      uncounted = 0;
    }
  }

  /** Copies one of the port's numbers to a local. */
  void fromPort(String field, int local) {
    code.visitVarInsn(Opcodes.ALOAD, RegionWriter.PORT);
    code.visitFieldInsn(Opcodes.GETFIELD, RegionWriter.PORT_TYPE, field, "I");
    code.visitVarInsn(Opcodes.ISTORE, local);
  }

  void toPort(int local, String field) {
    code.visitVarInsn(Opcodes.ALOAD, RegionWriter.PORT);
    code.visitVarInsn(Opcodes.ILOAD, local);
    code.visitFieldInsn(Opcodes.PUTFIELD, RegionWriter.PORT_TYPE, field, "I");
  }

  /** The port and the arguments are on the stack. */
  void callPort(String method, String descriptor) {
    code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, RegionWriter.PORT_TYPE, method, descriptor, false);
  }

  void callPortStatic(String method, String descriptor) {
    code.visitMethodInsn(Opcodes.INVOKESTATIC, RegionWriter.PORT_TYPE, method, descriptor, false);
  }

  void push(Value value) {
    if (value instanceof Value.Constant constant) {
      push(constant.number);
    } else if (value instanceof Value.Register register) {
      read(register.index);
    } else if (value instanceof Value.Binary binary) {
      push(binary.left);
      apply(binary.operator, binary.right);
    } else if (value instanceof Value.Call call) {
      subclass.beginCall(call.meaning, RegionWriter.HART);
      for (int i = 0; i < call.operands.length; i++) {
        if (call.meaning.parameters[i] == int.class) {
          pushInt(call.operands[i]);
        } else {
          push(call.operands[i]);
        }
      }
      subclass.endCall(call.meaning);
    }
  }

  void push(long number) {
    if (number == 0 || number == 1) {
      code.visitInsn(Opcodes.LCONST_0 + (int) number);
    } else {
      code.visitLdcInsn(number);
    }
  }

  void pushInt(int number) {
    if (number == (short) number) {
      code.visitIntInsn(number == (byte) number ? Opcodes.BIPUSH : Opcodes.SIPUSH, number);
    } else {
      code.visitLdcInsn(number);
    }
  }

  /** Jumps if a value is 0. */
  void jumpUnless(Value condition, Label target) {
    Value.Binary test =
        condition instanceof Value.Binary binary && binary.operator.compares()
            ? binary
            : (Value.Binary) condition.isNotZero();
    boolean unsigned = test.operator == Operator.BELOW || test.operator == Operator.NOT_BELOW;
    push(unsigned ? test.left.plus(Long.MIN_VALUE) : test.left);
    push(unsigned ? test.right.plus(Long.MIN_VALUE) : test.right);
    code.visitInsn(Opcodes.LCMP);
    int opcode =
        switch (test.operator) {
          case EQUAL -> Opcodes.IFNE;
          case NOT_EQUAL -> Opcodes.IFEQ;
          case LESS, BELOW -> Opcodes.IFGE;
          default -> Opcodes.IFLT;
        };
    code.visitJumpInsn(opcode, target);
  }

  /** Pops a register's new value, and puts it in the thread's array too if {@code saved}. */
  void assign(int register, boolean saved) {
    code.visitVarInsn(Opcodes.LSTORE, local(register));
    if (saved) {
      code.visitVarInsn(Opcodes.ALOAD, RegionWriter.REGISTERS);
      pushInt(register);
      code.visitVarInsn(Opcodes.LLOAD, locals[register]);
      code.visitInsn(Opcodes.LASTORE);
    }
  }

  private void pushInt(Value value) {
    if (value instanceof Value.Constant constant) {
      pushInt((int) constant.number);
    } else {
      push(value);
      code.visitInsn(Opcodes.L2I);
    }
  }

  private void apply(Operator operator, Value right) {
    switch (operator) {
      case ADD -> arithmetic(Opcodes.LADD, right);
      case SUBTRACT -> arithmetic(Opcodes.LSUB, right);
      case MULTIPLY -> arithmetic(Opcodes.LMUL, right);
      case AND -> arithmetic(Opcodes.LAND, right);
      case OR -> arithmetic(Opcodes.LOR, right);
      case XOR -> arithmetic(Opcodes.LXOR, right);
      case SHIFT_LEFT -> shift(Opcodes.LSHL, right);
      case SHIFT_RIGHT -> shift(Opcodes.LUSHR, right);
      case SHIFT_RIGHT_SIGNED -> shift(Opcodes.LSHR, right);
      case EXTEND -> extend((int) ((Value.Constant) right).number);
      case EQUAL, NOT_EQUAL -> compare("equal", right, operator == Operator.NOT_EQUAL);
      case LESS, NOT_LESS -> compare("less", right, operator == Operator.NOT_LESS);
      case BELOW, NOT_BELOW -> compare("below", right, operator == Operator.NOT_BELOW);
    }
  }

  private void arithmetic(int opcode, Value right) {
    push(right);
    code.visitInsn(opcode);
  }

  private void shift(int opcode, Value count) {
    pushInt(count);
    code.visitInsn(opcode);
  }

  private void extend(int bits) {
    code.visitInsn(Opcodes.L2I);
    if (bits < Integer.SIZE) {
      code.visitInsn(bits == Byte.SIZE ? Opcodes.I2B : Opcodes.I2S);
    }
    code.visitInsn(Opcodes.I2L);
  }

  private void compare(String method, Value right, boolean negated) {
    push(right);
    code.visitMethodInsn(Opcodes.INVOKESTATIC, OPERATOR_TYPE, method, "(JJ)J", false);
    if (negated) {
      arithmetic(Opcodes.LXOR, Value.ONE);
    }
  }

  private void read(int register) {
    if (locals[register] == 0) {
      code.visitVarInsn(Opcodes.ALOAD, RegionWriter.REGISTERS);
      pushInt(register);
      code.visitInsn(Opcodes.LALOAD);
      code.visitVarInsn(Opcodes.LSTORE, local(register));
    }
    code.visitVarInsn(Opcodes.LLOAD, locals[register]);
  }

  private int local(int register) {
    if (locals[register] == 0) {
      locals[register] = nextLocal;
      nextLocal += 2;
    }
    return locals[register];
  }
}
