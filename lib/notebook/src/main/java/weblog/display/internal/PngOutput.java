package weblog.display.internal;

import java.awt.image.RenderedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Map;
import javax.imageio.ImageIO;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.internal.chartpart.Chart;

/** Turns a chart or an image into a PNG. The kernels' own encoder can lose the last bytes. */
public final class PngOutput {
  private PngOutput() {}

  public static Map<String, Object> bundle(Chart<?, ?> chart) {
    RenderedImage picture = ChartText.withFonts(() -> BitmapEncoder.getBufferedImage(chart));
    return bundle(picture, "Chart: " + chart.getTitle());
  }

  public static Map<String, Object> bundle(RenderedImage image, String description) {
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    try {
      ImageIO.write(image, "png", png);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot draw " + description, e);
    }
    String encoded = Base64.getEncoder().encodeToString(png.toByteArray());
    return Map.of("image/png", encoded, "text/plain", description);
  }
}
