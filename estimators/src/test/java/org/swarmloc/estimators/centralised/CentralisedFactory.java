package org.swarmloc.estimators.centralised;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnknownFieldSet.Field;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.PeerRange;

/**
 * The reference for comparisons: the filters of one factory share one extended Kalman filter over
 * every node and every radio's offset, so no correlation is lost. Use a new factory for each run.
 * Nodes start from a fix, and the field is flat.
 */
public final class CentralisedFactory implements FilterFactory {
  private static final String PLACE = "saved centralised filter";
  private static final int VERSION = 1;

  // The fields of the saved message.
  private static final int VERSION_FIELD = 1;
  private static final int NAMES_FIELD = 2;
  private static final int VALUES_FIELD = 3;

  /** m², for what a resumed node may have missed. */
  private static final double RESUME_VARIANCE = 1;

  final JointState state = new JointState();
  final Set<PeerRange> fused = new HashSet<>();
  final double offsetSigma;

  /** With radios whose offsets are a couple of decimetres. */
  public CentralisedFactory() {
    this(0.2);
  }

  /** The prior standard deviation of each radio's offset, in metres; 0 if they have none. */
  public CentralisedFactory(double offsetSigma) {
    this.offsetSigma = offsetSigma;
  }

  @Override
  public Filter create(Site site, String node, long life) {
    return new CentralisedFilter(this, node);
  }

  /** Puts back the state of the whole team. */
  @Override
  public Filter restore(Site site, ByteString saved) {
    UnknownFieldSet fields;
    try {
      fields = UnknownFieldSet.parseFrom(saved);
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException(PLACE, "damaged", e);
    }
    for (long version : fields.getField(VERSION_FIELD).getVarintList()) {
      if (version > VERSION) {
        throw new BadInputException(PLACE, "format version " + version + " is too new");
      }
    }
    List<String> names =
        fields.getField(NAMES_FIELD).getLengthDelimitedList().stream()
            .map(ByteString::toStringUtf8)
            .toList();
    double[] values =
        fields.getField(VALUES_FIELD).getFixed64List().stream()
            .mapToDouble(Double::longBitsToDouble)
            .toArray();
    int size = names.size() - 1;
    if (size < 0 || values.length != 1 + size + size * size || values[0] != size) {
      throw new BadInputException(PLACE, "damaged");
    }
    state.owners.clear();
    state.owners.addAll(names.subList(1, names.size()));
    state.mean = DMatrixRMaj.wrap(size, 1, Arrays.copyOfRange(values, 1, 1 + size));
    state.covariance =
        DMatrixRMaj.wrap(size, size, Arrays.copyOfRange(values, 1 + size, values.length));
    return new CentralisedFilter(this, names.get(0));
  }

  @Override
  public Filter resume(Site site, ByteString saved, long life) {
    var filter = (CentralisedFilter) restore(site, saved);
    filter.widen(RESUME_VARIANCE);
    return filter;
  }

  ByteString save(String node) {
    Field.Builder names = Field.newBuilder().addLengthDelimited(ByteString.copyFromUtf8(node));
    state.owners.forEach(owner -> names.addLengthDelimited(ByteString.copyFromUtf8(owner)));
    Field.Builder values = Field.newBuilder();
    for (double[] part :
        List.of(new double[] {state.owners.size()}, state.mean.data, state.covariance.data)) {
      Arrays.stream(part).mapToLong(Double::doubleToLongBits).forEach(values::addFixed64);
    }
    return UnknownFieldSet.newBuilder()
        .addField(VERSION_FIELD, Field.newBuilder().addVarint(VERSION).build())
        .addField(NAMES_FIELD, names.build())
        .addField(VALUES_FIELD, values.build())
        .build()
        .toByteString();
  }
}
