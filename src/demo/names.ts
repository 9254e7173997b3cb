const FIRST_NAMES = (
  'ADA BASIL CLEO DMITRI ESME FARID GRETA HUGO INÉS JONAS KEIKO LEON MIRA NOEL OLGA PABLO QUINN ROSA SAMIR ' +
  'TESS UMA VIKTOR WANDA XAVIER YARA ZOË ANTON BIRGIT CYRUS'
).split(' ');

// Trees and herbs, so that nobody takes them for real people.
const LAST_NAMES = (
  'ACACIA ASPEN BALSAM BANYAN BAOBAB BIRCH BRACKEN BRAMBLE CATALPA CHERVIL CHICORY CLOVER CYPRESS FENNEL ' +
  'FOXGLOVE GINKGO GORSE HAWTHORN HEMLOCK HICKORY HYSSOP JUNIPER LARCH LAUREL LINDEN LOVAGE MAGNOLIA MALLOW ' +
  'MANGROVE MAPLE MYRTLE NETTLE NUTMEG OLEANDER PARSLEY QUINCE REDWOOD ROWAN SAFFRON SEQUOIA SORREL SPRUCE ' +
  'SYCAMORE TAMARIND TANSY THISTLE WALNUT WILLOW YARROW'
).split(' ');

/** The item at `index` of a list repeated without end. */
export function cycled<T>(items: readonly T[], index: number): T {
  return items[index % items.length] as T;
}

/** The lists' lengths share no factor, so that no name repeats among the first 1,421. */
export function madeUpName(index: number): { lastName: string; firstName: string } {
  return { lastName: cycled(LAST_NAMES, index), firstName: cycled(FIRST_NAMES, index) };
}
