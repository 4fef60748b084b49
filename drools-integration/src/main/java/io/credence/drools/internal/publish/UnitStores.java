package io.credence.drools.internal.publish;

import io.credence.drools.UncertainFact;
import io.credence.drools.internal.reflect.DroolsInternals;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Keeps the conclusions in a rule unit's data stores of their types, too. */
final class UnitStores {
  /** The handles are the store's, by conclusion. Its classes are not Credence's to depend on. */
  private record Store(Class<?> type, Object store, Map<UncertainFact, Object> handles) {}

  private final List<Store> stores = new ArrayList<>(0);

  /** Each file of a unit names the same stores. */
  void add(Class<?> type, Object store) {
    if (stores.stream().noneMatch(known -> known.store == store)) {
      stores.add(new Store(type, store, new IdentityHashMap<>()));
    }
  }

  void written(UncertainFact conclusion) {
    for (int i = 0; i < stores.size(); i++) {
      Store each = stores.get(i);
      Object handle = each.handles.get(conclusion);
      // The application may have removed it.
      if (handle != null && holds(each, conclusion)) {
        DroolsInternals.send(each.store, "update", handle, conclusion);
      } else if (each.type.isInstance(conclusion)) {
        each.handles.put(conclusion, DroolsInternals.send(each.store, "add", conclusion));
      }
    }
  }

  void retracted(UncertainFact conclusion) {
    for (Store each : stores) {
      Object handle = each.handles.remove(conclusion);
      if (handle != null && holds(each, conclusion)) {
        DroolsInternals.call(
            DroolsInternals.method(
                each.store, "remove", p -> p.length == 1 && p[0] != Object.class),
            each.store,
            handle);
      }
    }
  }

  /** Takes the conclusions out, since the stores outlive the unit's instance. */
  void close() {
    for (Store each : stores) {
      new ArrayList<>(each.handles.keySet()).forEach(this::retracted);
    }
  }

  private static boolean holds(Store each, UncertainFact conclusion) {
    return DroolsInternals.send(each.store, "lookup", conclusion) != null;
  }
}
