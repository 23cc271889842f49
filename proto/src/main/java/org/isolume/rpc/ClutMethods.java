package org.isolume.rpc;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Parser;
import com.google.protobuf.UnsafeByteOperations;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.io.IOException;
import java.io.InputStream;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;
import org.isolume.v1.ClutGrpc;

/** The clut methods, read so that pixels are copied out of the transport once and not twice. */
public final class ClutMethods {
  public static final MethodDescriptor<ApplyRequest, ApplyResponse> APPLY =
      aliasing(ClutGrpc.getApplyMethod());
  public static final MethodDescriptor<ApplyRequest, ApplyResponse> APPLY_TILES =
      aliasing(ClutGrpc.getApplyTilesMethod());

  private ClutMethods() {}

  private static MethodDescriptor<ApplyRequest, ApplyResponse> aliasing(
      MethodDescriptor<ApplyRequest, ApplyResponse> method) {
    return method.toBuilder(
            new Aliasing<>(method.getRequestMarshaller(), ApplyRequest.parser()),
            new Aliasing<>(method.getResponseMarshaller(), ApplyResponse.parser()))
        .build();
  }

  private record Aliasing<T>(MethodDescriptor.Marshaller<T> plain, Parser<T> parser)
      implements MethodDescriptor.Marshaller<T> {
    @Override
    public InputStream stream(T message) {
      return plain.stream(message);
    }

    @Override
    public T parse(InputStream stream) {
      // The in-process transport hands over a Drainable, whose message needs no parsing at all.
      if (!(stream instanceof KnownLength) || stream instanceof io.grpc.Drainable) {
        return plain.parse(stream);
      }
      try {
        byte[] bytes = new byte[stream.available()];
        int length = stream.readNBytes(bytes, 0, bytes.length);
        CodedInputStream input = UnsafeByteOperations.unsafeWrap(bytes, 0, length).newCodedInput();
        input.enableAliasing(true);
        return parser.parseFrom(input);
      } catch (IOException e) {
        throw Status.INTERNAL
            .withDescription("The message is not valid protobuf.")
            .withCause(e)
            .asRuntimeException();
      }
    }
  }
}
