package org.isolume.examples;

import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isolume.rpc.Channels;
import org.isolume.v1.CalibrationFile;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.GetCalibrationFileRequest;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.HistoryGrpc;

/**
 * Asks whether a display is fit to read on, and keeps a copy of its LUT up to date. The token is in
 * ISOLUME_TOKEN, and a private certificate authority in ISOLUME_CA.
 */
public final class PacsClient {
  private PacsClient() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 3) {
      System.err.println("Usage: PacsClient HOST:PORT DISPLAY-ID LUT-FILE");
      System.exit(2);
    }
    String authority = System.getenv("ISOLUME_CA");
    ManagedChannel channel =
        Channels.open(
            args[0], authority == null ? null : Path.of(authority), System.getenv("ISOLUME_TOKEN"));
    int status;
    try {
      status = prepare(channel, args[1], Path.of(args[2]));
    } catch (StatusRuntimeException e) {
      // No answer is never a yes.
      System.err.println("No answer: " + e.getMessage());
      status = 3;
    } finally {
      channel.shutdownNow();
    }
    System.exit(status);
  }

  private static int prepare(ManagedChannel channel, String display, Path lut) throws IOException {
    DisplayState state =
        FleetGrpc.newBlockingStub(channel)
            .getDisplayState(GetDisplayStateRequest.newBuilder().setDisplayId(display).build());
    System.out.println(
        (state.getMayRead() ? "May read: " : "Do not read: ") + state.getReasons(0).getText());
    if (!state.getMayRead()) {
      return 1;
    }
    if (state.hasCalibration()) {
      Path etag = Path.of(lut + ".etag");
      CalibrationFile file =
          HistoryGrpc.newBlockingStub(channel)
              .getCalibrationFile(
                  GetCalibrationFileRequest.newBuilder()
                      .setDisplayId(display)
                      .setName("lut.csv")
                      .setIfNoneMatch(
                          Files.exists(lut) && Files.exists(etag) ? Files.readString(etag) : "")
                      .build());
      if (!file.getNotModified()) {
        Files.write(lut, file.getFile().getContent().toByteArray());
        Files.writeString(etag, file.getEtag());
      }
      System.out.println(file.getNotModified() ? "LUT unchanged" : "LUT fetched");
    }
    return 0;
  }
}
