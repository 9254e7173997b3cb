import type {
  KyselyPlugin,
  PluginTransformQueryArgs,
  PluginTransformResultArgs,
  QueryExecutorProvider,
  QueryResult,
  RootOperationNode,
  UnknownRow,
} from 'kysely';
import type { Db, Store } from '../store.ts';
import type { Key } from './key.ts';
import { QuerySealer } from './queries.ts';

/** Only an encrypted site's queries pass through this. */
class Secrets implements KyselyPlugin {
  readonly key: Key;
  readonly #sealer: QuerySealer;

  constructor(key: Key) {
    [this.key, this.#sealer] = [key, new QuerySealer(key)];
  }

  transformQuery({ node }: PluginTransformQueryArgs): RootOperationNode {
    return this.#sealer.seal(node);
  }

  /** A sealed value is recognised by its first bytes, so it is opened whatever the query calls its column. */
  async transformResult({ result }: PluginTransformResultArgs): Promise<QueryResult<UnknownRow>> {
    const { key } = this;
    for (const row of result.rows)
      for (const column in row) if (key.hasSealed(row[column])) row[column] = key.open(row[column]);
    return result;
  }
}

/** The key that these queries seal with. Undefined on a site that is not encrypted. */
export const keyOf = (db: QueryExecutorProvider): Key | undefined =>
  db.getExecutor().plugins.find((plugin) => plugin instanceof Secrets)?.key;

export const withKey = (db: Db, key: Key | undefined): Db => (key ? db.withPlugin(new Secrets(key)) : db);

/** The store as it would be if nothing were sealed. Its `writer`, which migrations use, sees the values as they lie. */
export function storeWithKey(store: Store, key: Key | undefined): Store {
  if (!key) return store;
  const secrets = new Secrets(key);
  return {
    ...store,
    reader: store.reader.withPlugin(secrets),
    transact: (work) => store.transact((db) => work(db.withPlugin(secrets))),
    snapshot: (work) => store.snapshot((db) => work(db.withPlugin(secrets))),
    faults: (snapshot) => store.faults(snapshot.withoutPlugins()),
    writeBackup: (path) => store.writeBackup(path, key),
  };
}
