package org.isolume.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.EnumDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.Descriptors.FileDescriptor;
import io.grpc.protobuf.ProtoMethodDescriptorSupplier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.isolume.gateway.api.Rpcs;
import org.isolume.testing.Released;
import org.junit.jupiter.api.Test;

/** A program written against a release's RPCs and messages keeps working. */
class ContractsTest {
  private static final Path RECORD = Released.file("contracts.binpb");

  @Test
  void everythingReleasedIsStillThereAsItWas() throws IOException {
    FileDescriptorSet today = today();
    assertThat(broken(FileDescriptorSet.parseFrom(Files.readAllBytes(RECORD)), today)).isEmpty();
    if (Released.RECORDING) {
      Files.write(RECORD, today.toByteArray());
    }
  }

  @Test
  void aRenumberedRetypedOrRenamedFieldWouldBeCaught() {
    List<Consumer<FieldDescriptorProto.Builder>> changes =
        List.of(
            field -> field.setNumber(999),
            field -> field.setType(FieldDescriptorProto.Type.TYPE_SFIXED32),
            field -> field.setName("other"));
    for (Consumer<FieldDescriptorProto.Builder> change : changes) {
      FileDescriptorSet.Builder changed = today().toBuilder();
      change.accept(changed.getFileBuilder(0).getMessageTypeBuilder(0).getFieldBuilder(0));
      assertThat(broken(today(), changed.build())).hasSize(1);
    }
  }

  private static Set<String> broken(FileDescriptorSet released, FileDescriptorSet today) {
    Set<String> promises = promises(released);
    promises.removeAll(promises(today));
    return promises;
  }

  /** The files of every RPC, each after those that it imports. */
  private static FileDescriptorSet today() {
    Set<FileDescriptor> files = new LinkedHashSet<>();
    Rpcs.ALL.forEach(
        rpc ->
            collect(
                ((ProtoMethodDescriptorSupplier) rpc.method().getSchemaDescriptor())
                    .getFileDescriptor(),
                files));
    return FileDescriptorSet.newBuilder()
        .addAllFile(files.stream().map(FileDescriptor::toProto).toList())
        .build();
  }

  private static void collect(FileDescriptor file, Set<FileDescriptor> files) {
    file.getDependencies().forEach(each -> collect(each, files));
    files.add(file);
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
