package dev.latido.dsp.model;

import java.util.ArrayList;
import java.util.List;

/**
 * Boosted oblivious trees, as {@code training/rhythm} writes them. Each level of a tree asks one
 * question, so the answers spell the number of a leaf, which adds to every class's logit.
 */
final class BoostedTrees implements Classifier {
  private record Tree(int[] features, float[] limits, float[] leaves) {}

  private final List<Tree> trees = new ArrayList<>();
  private final int classes;

  BoostedTrees(ModelFile file) {
    for (List<float[]> rows : file.blocks()) {
      float[] splits = rows.get(0);
      Tree tree = new Tree(new int[splits.length / 2], new float[splits.length / 2], rows.get(1));
      for (int level = 0; level < tree.features.length; level++) {
        tree.features[level] = (int) splits[2 * level];
        tree.limits[level] = splits[2 * level + 1];
      }
      trees.add(tree);
    }
    classes = trees.get(0).leaves.length >> trees.get(0).features.length;
  }

  @Override
  public float[] probabilities(FeatureRow features) {
    float[] logits = new float[classes];
    for (Tree tree : trees) {
      int leaf = 0;
      for (int level = 0; level < tree.features.length; level++) {
        leaf = 2 * leaf + (features.value(tree.features[level]) > tree.limits[level] ? 1 : 0);
      }
      for (int i = 0; i < classes; i++) {
        logits[i] += tree.leaves[leaf * classes + i];
      }
    }
    return Classifier.softmax(logits);
  }
}
