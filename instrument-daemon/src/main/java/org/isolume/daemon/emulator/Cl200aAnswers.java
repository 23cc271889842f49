package org.isolume.daemon.emulator;

import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import org.isolume.core.Text;

/** An emulated CL-200A's replies: none until it is in PC mode, and none to a broken frame. */
final class Cl200aAnswers implements UnaryOperator<String> {
  private static final double MAX_LUX = 99_990;
  private static final double MIN_LUX_FOR_COLOR = 5;

  private final DoubleSupplier illuminanceLux;
  private boolean remote;
  private boolean held;
  private double measured;

  Cl200aAnswers(DoubleSupplier illuminanceLux) {
    this.illuminanceLux = illuminanceLux;
  }

  @Override
  public String apply(String frame) {
    String body = frame.length() == 12 ? frame.substring(1, 9) : "";
    if (!frame.equals(framed(body))) {
      return "";
    }
    remote |= body.equals("00541   ");
    if (!remote) {
      return "";
    }
    held |= body.equals("99551  0");
    if (body.equals("994021  ")) {
      measured = illuminanceLux.getAsDouble();
    }
    return switch (body) {
      case "00541   " -> framed("0054    ");
      case "004010  " -> framed(held ? "0040    " : "0040 4  ");
      case "00021200" -> framed("00021" + error() + "10" + block() + "+31270+32900");
      default -> "";
    };
  }

  private char error() {
    return !held ? '4' : measured > MAX_LUX ? '5' : measured < MIN_LUX_FOR_COLOR ? '6' : ' ';
  }

  private String block() {
    double lux = Math.max(0, Math.min(MAX_LUX, measured));
    int exponent = lux < 999.95 ? 3 : lux < 9999.5 ? 4 : 5;
    return Text.format("+%4d%d", Math.round(lux / Math.pow(10, exponent - 4)), exponent);
  }

  private static String framed(String body) {
    int check = 3;
    for (int i = 0; i < body.length(); i++) {
      check ^= body.charAt(i);
    }
    return Text.format("\2%s\3%02X", body, check);
  }
}
