package org.swarmloc.gateway.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import java.io.IOException;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.Measurement;

class RowBlockTest {
  private static final double[] ODD = {
    -0.0, 0.1 + 0.2, Double.NaN, Double.MIN_VALUE, -Double.MAX_VALUE, 1e300, 9.3e18, 1e-9
  };

  private static double number(Random random, int style) {
    return switch (style) {
      case 0 -> random.nextInt(20_000) / 1000.0;
      case 1 -> 1.8e9 + random.nextDouble();
      case 2 -> (float) random.nextGaussian();
      case 3 -> Double.longBitsToDouble(random.nextLong());
      default -> ODD[random.nextInt(ODD.length)];
    };
  }

  private static UnknownFieldSet unknown(Random random) {
    var field = UnknownFieldSet.Field.newBuilder();
    switch (random.nextInt(12)) {
      case 0 -> field.addGroup(unknown(random));
      case 1 -> field.addFixed32(random.nextInt()).addFixed32(-1);
      case 2 -> field.addLengthDelimited(ByteString.copyFrom(new byte[random.nextInt(2000)]));
      case 3 -> field.addVarint(random.nextLong());
      default -> {
        return UnknownFieldSet.getDefaultInstance();
      }
    }
    int number = random.nextBoolean() ? 900 : (1 << 29) - 1;
    return UnknownFieldSet.newBuilder().addField(number, field.build()).build();
  }

  private static Measurement row(Random random, int style) {
    var row = Measurement.newBuilder().setUnknownFields(unknown(random));
    switch (random.nextInt(5)) {
      case 0 -> row.getRangeBuilder().setPeer("A\0é").setRange(number(random, style));
      case 1 -> row.getTwrBuilder().setT1(random.nextLong()).setBits(-random.nextInt(9));
      case 2 -> row.getSosBuilder().setUnknownFields(unknown(random));
      case 3 -> row.getFixBuilder().setX(number(random, style)).setFloor(random.nextInt());
      default -> {
        return row.build();
      }
    }
    return row.setNode("n" + random.nextInt(300)).setTime(number(random, style)).build();
  }

  @Test
  void everyRowComesBackBitForBit() throws IOException {
    var random = new Random(1);
    for (int round = 0; round < 200; round++) {
      int style = round % 5;
      var rows = Stream.generate(() -> row(random, style)).limit(random.nextInt(60)).toList();
      long[] labels = random.longs(rows.size()).map(it -> it >> (style * 15)).toArray();
      var writer = new RowBlockWriter();
      for (int i = 0; i < labels.length; i++) {
        writer.add(labels[i], rows.get(i));
      }

      RowBlock block = RowBlock.of(writer.finish().toByteArray());

      assertThat(block.size()).isEqualTo(labels.length);
      for (int i = 0; i < labels.length; i++) {
        assertThat(block.label(i)).isEqualTo(labels[i]);
        assertThat(block.bytes(i)).isEqualTo(rows.get(i).toByteArray());
      }
    }
  }

  @Test
  void aSpoiltBlockIsRefusedOrReadsTheSame() {
    var random = new Random(2);
    Measurement row = Measurement.newBuilder().setNode("tag-17").setTime(12.25).build();
    var writer = new RowBlockWriter();
    writer.add(7, row);
    ByteString good = writer.finish();
    int refused = 0;
    for (int round = 0; round < 200; round++) {
      byte[] bytes = good.substring(0, good.size() - round % 2 * random.nextInt(9)).toByteArray();
      bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      try {
        assertThat(RowBlock.of(bytes).bytes(0)).isEqualTo(row.toByteArray());
      } catch (InvalidProtocolBufferException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(180);
  }
}
