package weblog.display.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Map;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.internal.chartpart.Chart;

/** Turns a chart into a PNG. The kernels' own encoder can lose the last bytes. */
public final class PngOutput {
  private PngOutput() {}

  public static Map<String, Object> bundle(Chart<?, ?> chart) {
    try {
      byte[] png = BitmapEncoder.getBitmapBytes(chart, BitmapEncoder.BitmapFormat.PNG);
      return Map.of(
          "image/png",
          Base64.getEncoder().encodeToString(png),
          "text/plain",
          "Chart: " + chart.getTitle());
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot draw " + chart.getTitle(), e);
    } catch (InternalError | LinkageError e) {
      throw new IllegalStateException(
          "Cannot draw: Java finds no font or no graphics library. On Debian, install fontconfig,"
              + " fonts-dejavu-core and libharfbuzz0b.",
          e);
    }
  }
}
