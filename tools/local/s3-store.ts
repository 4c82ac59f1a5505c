// fauxqs lists keys in dictionary order, and S3 in byte order. `aws s3 sync` relies on byte order,
// and with any other it deletes files that have not changed.

import { createRequire } from "node:module";
import type { BuildAppOptions } from "fauxqs";

type Stores = Required<BuildAppOptions>["stores"];
type Store = Stores["s3Store"];

// fauxqs does not export this class, so its version is pinned.
const S3Store: new () => Store = createRequire(import.meta.resolve("fauxqs"))(
  "./s3/s3Store.js",
).S3Store;

const byBytes = (a: string, b: string): number => Buffer.compare(Buffer.from(a), Buffer.from(b));

class StoreInByteOrder extends S3Store {
  override listObjects(
    ...[bucket, options = {}]: Parameters<Store["listObjects"]>
  ): ReturnType<Store["listObjects"]> {
    const { prefix, delimiter, maxKeys = 1_000, marker = "", startAfter = marker } = options;
    const all = super.listObjects(bucket, { prefix, delimiter, maxKeys: Infinity });
    const names = [...all.objects.map(({ key }) => key), ...all.commonPrefixes]
      .filter((name) => byBytes(name, startAfter) > 0)
      .sort(byBytes);
    const page = new Set(names.slice(0, maxKeys));
    return {
      objects: all.objects.filter(({ key }) => page.has(key)).sort((a, b) => byBytes(a.key, b.key)),
      commonPrefixes: all.commonPrefixes.filter((name) => page.has(name)).sort(byBytes),
      isTruncated: names.length > maxKeys,
    };
  }
}

/** For fauxqs's `stores` option. It creates the other stores itself. */
export function createStores(): Stores {
  return { s3Store: new StoreInByteOrder() } as Stores;
}
