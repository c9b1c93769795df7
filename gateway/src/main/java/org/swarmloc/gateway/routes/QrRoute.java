package org.swarmloc.gateway.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.zxing.BarcodeFormat;
import com.google.zxing.EncodeHintType;
import com.google.zxing.WriterException;
import com.google.zxing.common.BitMatrix;
import com.google.zxing.qrcode.QRCodeWriter;
import java.util.List;
import java.util.Map;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;

/** {@code POST /qr}: a text as a QR code. The text may hold a secret, so it comes in the body. */
public final class QrRoute {
  /** In bytes. A longer text makes a code too fine for a camera to read off a screen. */
  private static final int MAX_TEXT = 1024;

  private QrRoute() {}

  public static List<Endpoint> endpoints() {
    return List.of(Endpoint.api("POST /qr", Role.VIEW, QrRoute::draw).withBody(MAX_TEXT));
  }

  private static HttpResponse draw(Call call) {
    if (call.body().isEmpty()) {
      throw new Problem(400, "the body must be the text to encode");
    }
    BitMatrix modules;
    try {
      modules =
          new QRCodeWriter()
              .encode(
                  call.body().utf8String(),
                  BarcodeFormat.QR_CODE,
                  0,
                  0,
                  Map.of(EncodeHintType.CHARACTER_SET, "UTF-8"));
    } catch (WriterException e) {
      throw new Problem(400, "the text does not fit in a QR code");
    }
    int size = modules.getWidth();
    var svg =
        new StringBuilder(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" shape-rendering=\"crispEdges\"");
    svg.append(" viewBox=\"0 0 " + size + " " + size + "\">");
    svg.append("<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/><path d=\"");
    for (int y = 0; y < size; y++) {
      for (int x = 0; x < size; x++) {
        if (modules.get(x, y)) {
          svg.append('M').append(x).append(' ').append(y).append("h1v1h-1z");
        }
      }
    }
    return HttpResponse.create()
        .withEntity(
            ContentTypes.parse("image/svg+xml"),
            svg.append("\"/></svg>").toString().getBytes(UTF_8));
  }
}
