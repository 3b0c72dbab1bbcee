package tandem.generator.guest.code;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import tandem.generator.guest.code.Meanings.Meaning;

/** A class in the writing, which fills in the one abstract method of a {@code T}. */
public final class Subclass<T> {
  /** That method's body. */
  public final MethodVisitor code;

  private final Class<T> base;
  private final String name;
  private final List<Object> constants = new ArrayList<>();
  private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);

  /** The suffix tells the class from its fellows in a profile. */
  public Subclass(Class<T> base, String suffix, String method, String descriptor) {
    this.base = base;
    String type = Type.getInternalName(base);
    name = type + "_" + suffix;
    writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, name, null, type, null);
    MethodVisitor constructor = writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, type, "<init>", "()V", false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(0, 0);
    code = writer.visitMethod(0, method, descriptor, null, null);
  }

  /** Places a label at which the stack is empty and the locals are those of the last one. */
  public void place(Label label) {
    code.visitLabel(label);
    code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
  }

  /** Pushes an object from a constant field, so that the JIT knows where it is and how long. */
  public void pushConstant(Object constant) {
    if (!constants.contains(constant)) {
      constants.add(constant);
    }
    code.visitFieldInsn(
        Opcodes.GETSTATIC,
        name,
        "c" + constants.indexOf(constant),
        Type.getDescriptor(constant.getClass()));
  }

  /** Pushes a meaning's unit, if it has one, from the thread in a local. The operands follow. */
  public void beginCall(Meaning meaning, int hartLocal) {
    Field unit = meaning.unit;
    if (unit != null) {
      String hart = Type.getInternalName(unit.getDeclaringClass());
      code.visitVarInsn(Opcodes.ALOAD, hartLocal);
      code.visitTypeInsn(Opcodes.CHECKCAST, hart);
      code.visitFieldInsn(Opcodes.GETFIELD, hart, unit.getName(), "L" + meaning.owner + ";");
    }
  }

  /** Calls the meaning, and leaves a {@code long} on the stack. */
  public void endCall(Meaning meaning) {
    int opcode = meaning.unit == null ? Opcodes.INVOKESTATIC : Opcodes.INVOKEVIRTUAL;
    code.visitMethodInsn(opcode, meaning.owner, meaning.name, meaning.descriptor, false);
    if (!meaning.returns) {
      code.visitInsn(Opcodes.LCONST_0);
    }
  }

  /** Ends the method, and makes an instance in the package of {@code lookup}. */
  public T load(MethodHandles.Lookup lookup) {
    code.visitMaxs(0, 0);
    writeConstants();
    try {
      Class<?> type =
          lookup
              .defineHiddenClassWithClassData(writer.toByteArray(), constants.toArray(), true)
              .lookupClass();
      var constructor = type.asSubclass(base).getDeclaredConstructor();
      constructor.setAccessible(true);
      return constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a generated " + base.getSimpleName() + " does not load", e);
    }
  }

  /** The class's initializer fills the constant fields from the data that it is defined with. */
  private void writeConstants() {
    String handles = Type.getInternalName(MethodHandles.class);
    String lookup = Type.getDescriptor(MethodHandles.Lookup.class);
    MethodVisitor init = writer.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
    for (int i = 0; i < constants.size(); i++) {
      Type type = Type.getType(constants.get(i).getClass());
      writer.visitField(
          Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, "c" + i, type.getDescriptor(), null, null);
      init.visitMethodInsn(Opcodes.INVOKESTATIC, handles, "lookup", "()" + lookup, false);
      init.visitLdcInsn("_");
      init.visitLdcInsn(Type.getType(Object.class));
      init.visitMethodInsn(
          Opcodes.INVOKESTATIC,
          handles,
          "classData",
          "(" + lookup + "Ljava/lang/String;Ljava/lang/Class;)Ljava/lang/Object;",
          false);
      init.visitTypeInsn(Opcodes.CHECKCAST, Type.getInternalName(Object[].class));
      init.visitLdcInsn(i);
      init.visitInsn(Opcodes.AALOAD);
      init.visitTypeInsn(Opcodes.CHECKCAST, type.getInternalName());
      init.visitFieldInsn(Opcodes.PUTSTATIC, name, "c" + i, type.getDescriptor());
    }
    init.visitInsn(Opcodes.RETURN);
    init.visitMaxs(0, 0);
  }
}
