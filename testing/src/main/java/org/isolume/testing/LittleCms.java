package org.isolume.testing;

import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.util.Arrays;
import java.util.Objects;

/** A relative colorimetric transform in the system's Little CMS, the peer to compare with. */
public final class LittleCms implements AutoCloseable {
  public static final int GRAY_16 = 0x3000A;
  public static final int RGB_8 = 0x40019;
  public static final int RGB_16 = 0x4001A;
  public static final int DEFAULT = 0;
  public static final int UNOPTIMIZED = 0x100;

  private static final int RELATIVE_COLORIMETRIC = 1;

  private final NativeLibrary library = NativeLibrary.getInstance("lcms2");
  private final Pointer transform;

  /** Takes one DeviceLink, or two profiles. */
  public LittleCms(int inputType, int outputType, int flags, byte[]... profiles) {
    Pointer[] handles =
        Arrays.stream(profiles)
            .map(profile -> pointer("cmsOpenProfileFromMem", profile, profile.length))
            .toArray(Pointer[]::new);
    transform =
        pointer(
            "cmsCreateMultiprofileTransform",
            handles,
            handles.length,
            inputType,
            outputType,
            RELATIVE_COLORIMETRIC,
            flags);
    for (Pointer handle : handles) {
      call("cmsCloseProfile", handle);
    }
  }

  public static boolean installed() {
    try {
      return NativeLibrary.getInstance("lcms2").getFunction("cmsDoTransform") != null;
    } catch (UnsatisfiedLinkError e) {
      return false;
    }
  }

  /** On native memory, so that no copy is timed. */
  public void apply(Memory input, Memory output, int pixels) {
    call("cmsDoTransform", transform, input, output, pixels);
  }

  public void apply(byte[] input, byte[] output, int pixels) {
    call("cmsDoTransform", transform, input, output, pixels);
  }

  @Override
  public void close() {
    call("cmsDeleteTransform", transform);
  }

  private void call(String function, Object... arguments) {
    library.getFunction(function).invokeVoid(arguments);
  }

  private Pointer pointer(String function, Object... arguments) {
    return Objects.requireNonNull(
        library.getFunction(function).invokePointer(arguments), function + " failed");
  }
}
