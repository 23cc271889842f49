package org.isolume.rpc;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Parser;
import com.google.protobuf.UnsafeByteOperations;
import io.grpc.Drainable;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.Marshaller;
import io.grpc.Status;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.IntFunction;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;
import org.isolume.v1.ClutGrpc;

/** The clut methods, read so that pixels are copied out of the transport once and not twice. */
public final class ClutMethods {
  public static final MethodDescriptor<ApplyRequest, ApplyResponse> APPLY =
      aliasing(ClutGrpc.getApplyMethod());
  public static final MethodDescriptor<ApplyRequest, ApplyResponse> APPLY_TILES =
      aliasing(ClutGrpc.getApplyTilesMethod());

  /** For a server that reads each tile itself, with {@link #parseTile}, before it returns. */
  public static final MethodDescriptor<InputStream, ApplyResponse> APPLY_UNPARSED_TILES =
      APPLY_TILES.toBuilder(new Unparsed(), APPLY_TILES.getResponseMarshaller()).build();

  private ClutMethods() {}

  /**
   * Reads a tile.
   *
   * @param buffers gives an array of at least a length, in which the pixels then lie. It is asked
   *     only for a message that came over a socket
   */
  public static ApplyRequest parseTile(InputStream stream, IntFunction<byte[]> buffers) {
    return parse(
        stream,
        ClutGrpc.getApplyTilesMethod().getRequestMarshaller(),
        ApplyRequest.parser(),
        buffers);
  }

  private static MethodDescriptor<ApplyRequest, ApplyResponse> aliasing(
      MethodDescriptor<ApplyRequest, ApplyResponse> method) {
    return method.toBuilder(
            new Aliasing<>(method.getRequestMarshaller(), ApplyRequest.parser()),
            new Aliasing<>(method.getResponseMarshaller(), ApplyResponse.parser()))
        .build();
  }

  private static <T> T parse(
      InputStream stream, Marshaller<T> plain, Parser<T> parser, IntFunction<byte[]> buffers) {
    // The in-process transport hands over a Drainable, whose message needs no parsing at all.
    if (!(stream instanceof KnownLength) || stream instanceof Drainable) {
      return plain.parse(stream);
    }
    try {
      int available = stream.available();
      byte[] bytes = buffers.apply(available);
      int length = stream.readNBytes(bytes, 0, available);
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

  private record Aliasing<T>(Marshaller<T> plain, Parser<T> parser) implements Marshaller<T> {
    @Override
    public InputStream stream(T message) {
      return plain.stream(message);
    }

    @Override
    public T parse(InputStream stream) {
      return ClutMethods.parse(stream, plain, parser, byte[]::new);
    }
  }

  private record Unparsed() implements Marshaller<InputStream> {
    @Override
    public InputStream stream(InputStream message) {
      return message;
    }

    @Override
    public InputStream parse(InputStream stream) {
      return stream;
    }
  }
}
