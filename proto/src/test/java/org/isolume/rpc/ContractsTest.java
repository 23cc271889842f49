package org.isolume.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.EnumDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.Descriptors.FileDescriptor;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.isolume.testing.Needs;
import org.isolume.testing.Released;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A program written against a release's RPCs and messages keeps working. */
class ContractsTest {
  private static final Path RECORD = Released.folder("proto");
  private static final Path SOURCES = Needs.checkout().resolve("proto/src/main/protobuf");

  @Test
  void everythingReleasedIsStillThereAsItWas() throws IOException {
    FileDescriptorSet today = today();
    assertThat(broken(released(), today)).isEmpty();
    if (Released.RECORDING) {
      Files.write(
          RECORD.resolve("contracts-" + Released.version() + ".binpb"), today.toByteArray());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"fleet.proto", "measurement.proto", "dicom_files.proto"})
  void aRemovedFileWouldBeCaught(String name) throws IOException {
    FileDescriptorSet.Builder without = FileDescriptorSet.newBuilder();
    today().getFileList().stream()
        .filter(file -> !file.getName().endsWith("/" + name))
        .forEach(without::addFile);
    assertThat(broken(released(), without.build())).isNotEmpty();
  }

  @Test
  void aRenumberedRetypedOrRenamedFieldWouldBeCaught() throws IOException {
    List<Consumer<FieldDescriptorProto.Builder>> changes =
        List.of(
            field -> field.setNumber(999),
            field -> field.setType(FieldDescriptorProto.Type.TYPE_SFIXED32),
            field -> field.setName("other"));
    for (Consumer<FieldDescriptorProto.Builder> change : changes) {
      FileDescriptorSet.Builder changed = today().toBuilder();
      change.accept(
          changed.getFileBuilder(0).getMessageTypeBuilderList().stream()
              .filter(message -> message.getFieldCount() > 0)
              .findFirst()
              .orElseThrow()
              .getFieldBuilder(0));
      assertThat(broken(today(), changed.build())).hasSize(1);
    }
  }

  private static Set<String> broken(FileDescriptorSet released, FileDescriptorSet today) {
    Set<String> promises = promises(released);
    promises.removeAll(promises(today));
    return promises;
  }

  private static FileDescriptorSet released() throws IOException {
    FileDescriptorSet.Builder all = FileDescriptorSet.newBuilder();
    for (Path file : files(RECORD, ".binpb")) {
      all.mergeFrom(Files.readAllBytes(file));
    }
    return all.build();
  }

  private static FileDescriptorSet today() throws IOException {
    return FileDescriptorSet.newBuilder()
        .addAllFile(files(SOURCES, ".proto").stream().map(ContractsTest::compiled).toList())
        .build();
  }

  private static List<Path> files(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }

  /** protoc names a file's class after the file, with a suffix if a type in it has that name. */
  private static FileDescriptorProto compiled(Path source) {
    StringBuilder name = new StringBuilder("org." + SOURCES.relativize(source.getParent()) + ".");
    for (String word : source.getFileName().toString().replace(".proto", "").split("_")) {
      name.append(Character.toUpperCase(word.charAt(0))).append(word.substring(1));
    }
    for (String suffix : List.of("OuterClass", "")) {
      try {
        Class<?> outer = Class.forName(name.toString().replace(File.separatorChar, '.') + suffix);
        return ((FileDescriptor) outer.getMethod("getDescriptor").invoke(null)).toProto();
      } catch (ClassNotFoundException e) {
        // The other name may be the one.
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("No descriptor for " + source, e);
      }
    }
    throw new AssertionError("No generated class for " + source);
  }

  private static Set<String> promises(FileDescriptorSet set) {
    Set<String> promises = new TreeSet<>();
    for (FileDescriptorProto file : set.getFileList()) {
      if (file.getPackage().startsWith("isolume")) {
        String scope = file.getOptions().getJavaPackage() + " " + file.getPackage();
        file.getServiceList()
            .forEach(
                service ->
                    service
                        .getMethodList()
                        .forEach(
                            method ->
                                promises.add(
                                    String.join(
                                        " ",
                                        scope,
                                        service.getName(),
                                        method.getName(),
                                        method.getInputType(),
                                        method.getOutputType(),
                                        method.getClientStreaming()
                                            + "/"
                                            + method.getServerStreaming()))));
        describe(scope, file.getMessageTypeList(), file.getEnumTypeList(), promises);
      }
    }
    return promises;
  }

  private static void describe(
      String scope,
      List<DescriptorProto> messages,
      List<EnumDescriptorProto> enums,
      Set<String> promises) {
    enums.forEach(
        type ->
            type.getValueList()
                .forEach(
                    value ->
                        promises.add(
                            scope
                                + "."
                                + type.getName()
                                + " "
                                + value.getName()
                                + " = "
                                + value.getNumber())));
    for (DescriptorProto message : messages) {
      String name = scope + "." + message.getName();
      promises.add(name);
      for (FieldDescriptorProto field : message.getFieldList()) {
        promises.add(
            String.join(
                " ",
                name,
                field.getLabel().name(),
                field.getType().name(),
                field.getTypeName(),
                field.getName(),
                "= " + field.getNumber(),
                field.hasOneofIndex()
                    ? message.getOneofDecl(field.getOneofIndex()).getName()
                    : ""));
      }
      describe(name, message.getNestedTypeList(), message.getEnumTypeList(), promises);
    }
  }
}
