package org.swarmloc.gateway.routes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.swarmloc.gateway.access.Role.ADMIN;
import static org.swarmloc.gateway.access.Role.VIEW;
import static org.swarmloc.gateway.http.Endpoint.api;

import com.google.protobuf.ByteString;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Endpoint.Pool;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.sharing.SharedPlans;
import org.swarmloc.gateway.sharing.SharedSite;
import org.swarmloc.gateway.situation.EntityTag;
import org.swarmloc.gateway.situation.SiteInMetres;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.situation.TaggedSite;
import org.swarmloc.gateway.storage.FloorPictures;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.TextInput;

/** The site, and the pictures of its floors. */
public record SiteRoutes(Situation situation, SharedSite keeper, SharedPlans plans) {
  /** In bytes, as for a site in a file. */
  private static final int MAX_SITE = 32 << 20;

  /** In bytes: a photograph of a plan, from a phone. */
  private static final int MAX_PICTURE = 10 << 20;

  private static final ByteString PNG = ByteString.copyFrom("\211PNG\r\n\032\n", ISO_8859_1);
  private static final ByteString JPEG = ByteString.copyFrom("\377\330\377", ISO_8859_1);

  public List<Endpoint> endpoints() {
    return List.of(
        api("GET /site", VIEW, call -> reply(call, situation.site(), wantsMetres(call)))
            .withQuery("units"),
        api("PUT /site", ADMIN, this::change)
            .withQuery("units")
            .withBody(MAX_SITE)
            .in(Pool.STORAGE),
        api("GET /site/plans/{floor}", VIEW, this::picture).in(Pool.STORAGE),
        api("PUT /site/plans/{floor}", ADMIN, this::save).withBody(MAX_PICTURE).in(Pool.STORAGE),
        api("DELETE /site/plans/{floor}", ADMIN, this::delete).in(Pool.STORAGE));
  }

  private static boolean wantsMetres(Call call) {
    return call.query().oneOf("units", List.of("m")).isPresent();
  }

  private static HttpResponse reply(Call call, TaggedSite site, boolean inMetres) {
    String text = inMetres ? SiteInMetres.of(site.site()).toString() : site.site().geoJson();
    return Replies.tagged(call, site.tag(), ContentTypes.APPLICATION_JSON, text.getBytes(UTF_8));
  }

  private HttpResponse change(Call call) {
    boolean inMetres = wantsMetres(call);
    Site site = Site.parse("site", text(call));
    String expected = call.header("If-Match").orElse("*");
    try {
      TaggedSite changed =
          keeper
              .change(site, tag -> expected.equals("*") || expected.contains(tag.replace("\"", "")))
              .orElseThrow(
                  () -> new Problem(412, "the site has changed since you read it; read it again"));
      return reply(call, changed, inMetres);
    } catch (StorageException e) {
      throw Problem.forNow(503, "the site is in force, but could not be stored: " + e.getMessage());
    }
  }

  private static String text(Call call) {
    var text = new StringWriter();
    try (Reader in =
        TextInput.decode("site", new ByteArrayInputStream(call.unpackedBody(MAX_SITE)))) {
      in.transferTo(text);
    } catch (IOException e) {
      throw TextInput.failure("site", e);
    }
    return text.toString();
  }

  private HttpResponse picture(Call call) {
    String floor = floor(call);
    FloorPictures.Picture picture =
        plans.find(floor).orElseThrow(() -> new Problem(404, "floor " + floor + " has no picture"));
    byte[] bytes = picture.bytes().toByteArray();
    return Replies.tagged(
        call, EntityTag.of(bytes), ContentTypes.parse(picture.mediaType()), bytes);
  }

  /** The type comes from the bytes, so that nothing which a browser would run is ever served. */
  private HttpResponse save(Call call) {
    ByteString bytes = ByteString.copyFrom(call.body().toArray());
    if (!bytes.startsWith(PNG) && !bytes.startsWith(JPEG)) {
      throw new Problem(415, "the body must be a PNG or JPEG picture");
    }
    String type = bytes.startsWith(PNG) ? "image/png" : "image/jpeg";
    plans.change(floor(call), Optional.of(new FloorPictures.Picture(type, bytes)));
    return Replies.noContent();
  }

  private HttpResponse delete(Call call) {
    plans.change(floor(call), Optional.empty());
    return Replies.noContent();
  }

  private static String floor(Call call) {
    if (!call.variable().matches("-?\\d{1,3}")) {
      throw new Problem(
          400,
          "the floor is "
              + Ids.quote(call.variable())
              + "; it must be a whole number from -999 to 999");
    }
    return Integer.toString(Integer.parseInt(call.variable()));
  }
}
