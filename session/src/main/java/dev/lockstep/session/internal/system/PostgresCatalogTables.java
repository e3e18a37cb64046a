package dev.lockstep.session.internal.system;

import static dev.lockstep.session.internal.system.CatalogSnapshot.CATALOG_NAMESPACE;
import static dev.lockstep.session.internal.system.CatalogSnapshot.OWNER;

import dev.lockstep.dialect.internal.parser.SqlTextParser;
import dev.lockstep.dialect.internal.postgres.PostgresSyntax;
import dev.lockstep.session.internal.system.CatalogSnapshot.Attribute;
import dev.lockstep.session.internal.system.CatalogSnapshot.Entry;
import dev.lockstep.session.internal.system.CatalogSnapshot.Key;
import dev.lockstep.session.internal.system.CatalogSnapshot.Namespace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of {@code pg_catalog}, with the columns that they have in PostgreSQL 14. */
final class PostgresCatalogTables {
  private static final long HEAP = 2;
  private static final long BTREE = 403;

  /** A row of {@code pg_class}: a table, a view, or the index of a table's key. */
  private record ClassRow(Entry table, @Nullable Key index) {
    String kind() {
      return index != null ? "i" : table.isView() ? "v" : "r";
    }
  }

  /** A row of {@code pg_type}. */
  private record TypeRow(PostgresType type, boolean isArray) {}

  private PostgresCatalogTables() {}

  static List<SystemTable<?>> all() {
    List<SystemTable<?>> tables =
        new ArrayList<>(
            List.of(
                namespaces(),
                classes(),
                attributes(),
                types(),
                indexes(),
                constraints(),
                functions()));
    tables.addAll(server());
    tables.addAll(summaries());
    tables.addAll(absent());
    return tables;
  }

  private static SystemTable<?> namespaces() {
    return new SystemTable<Namespace>("pg_namespace", scan -> scan.catalog().namespaces().stream())
        .column("oid:oid", Namespace::oid)
        .column("nspname:text", Namespace::name)
        .constants("nspowner:oid=" + OWNER + " nspacl:text[]");
  }

  private static SystemTable<?> classes() {
    return new SystemTable<ClassRow>(
            "pg_class",
            scan ->
                Stream.concat(
                    scan.catalog().entries().map(table -> new ClassRow(table, null)),
                    scan.catalog().keys().map(key -> new ClassRow(key.table(), key))))
        .column("oid:oid", row -> row.index() == null ? row.table().oid() : row.index().indexOid())
        .column(
            "relname:text", row -> row.index() == null ? row.table().name() : row.index().name())
        .column("relnamespace:oid", row -> row.table().namespace().oid())
        .constants("reltype:oid=0 reloftype:oid=0 relowner:oid=" + OWNER)
        .column("relam:oid", row -> row.index() != null ? BTREE : row.table().isView() ? 0 : HEAP)
        .constants(
            "relfilenode:oid=0 reltablespace:oid=0 relpages:int=0 reltuples:real=-1 relallvisible:int=0 reltoastrelid:oid=0")
        .column(
            "relhasindex:bool",
            (row, scan) ->
                row.index() == null && scan.catalog().key(row.table()).findAny().isPresent())
        .constants("relisshared:bool=f relpersistence:text=p")
        .column("relkind:text", ClassRow::kind)
        .column(
            "relnatts:int",
            (row, scan) ->
                (row.index() == null
                        ? scan.catalog().attributes(row.table(), scan.request()::checkCancelled)
                        : row.index().columns())
                    .size())
        .constants(
            """
            relchecks:int=0 relhasrules:bool=f relhastriggers:bool=f relhassubclass:bool=f
            relrowsecurity:bool=f relforcerowsecurity:bool=f relispopulated:bool=t relreplident:text=d
            relispartition:bool=f relacl:text[] reloptions:text[] relpartbound:text""");
  }

  private static SystemTable<?> attributes() {
    return new SystemTable<Attribute>(
            "pg_attribute", scan -> scan.attributes(table -> scan.wants("attrelid", table.oid())))
        .column("attrelid:oid", row -> row.table().oid())
        .column("attname:text", row -> row.column().name())
        .column("atttypid:oid", row -> row.type().oid())
        .column("attlen:int", row -> row.type().length())
        .column("attnum:int", Attribute::number)
        .column("atttypmod:int", row -> PostgresType.modifier(row.column().type()))
        .column("attnotnull:bool", Attribute::isRequired)
        .constants(
            """
            attstattarget:int=-1 attndims:int=0 attstorage:text=p attcompression:text= atthasdef:bool=f
            atthasmissing:bool=f attidentity:text= attgenerated:text= attisdropped:bool=f attislocal:bool=t
            attinhcount:int=0 attcollation:oid=0 attacl:text[] attoptions:text[] attfdwoptions:text[]""");
  }

  private static SystemTable<?> types() {
    return new SystemTable<TypeRow>(
            "pg_type",
            scan ->
                Stream.of(PostgresType.values())
                    .flatMap(type -> Stream.of(new TypeRow(type, false), new TypeRow(type, true))))
        .column("oid:oid", row -> row.isArray() ? row.type().arrayOid() : row.type().oid())
        .column("typname:text", row -> (row.isArray() ? "_" : "") + row.type().shortName())
        .column("typlen:int", row -> row.isArray() ? -1 : row.type().length())
        .column(
            "typcategory:text", row -> row.isArray() ? "A" : String.valueOf(row.type().category()))
        .column("typelem:oid", row -> row.isArray() ? row.type().oid() : 0)
        .column("typarray:oid", row -> row.isArray() ? 0 : row.type().arrayOid())
        .column("typinput:text", row -> row.isArray() ? "array_in" : row.type().shortName() + "in")
        .column(
            "typreceive:text",
            row -> row.isArray() ? "array_recv" : row.type().shortName() + "recv")
        .constants("typnamespace:oid=" + CATALOG_NAMESPACE + " typowner:oid=" + OWNER)
        .constants(
            """
            typtype:text=b typisdefined:bool=t typdelim:text=, typrelid:oid=0 typstorage:text=p typnotnull:bool=f
            typbasetype:oid=0 typtypmod:int=-1 typndims:int=0 typcollation:oid=0 typdefault:text typacl:text[]""");
  }

  private static SystemTable<?> indexes() {
    return new SystemTable<Key>("pg_index", scan -> scan.catalog().keys())
        .column("indexrelid:oid", Key::indexOid)
        .column("indrelid:oid", key -> key.table().oid())
        .column("indnatts:int", key -> key.columns().size())
        .column("indnkeyatts:int", key -> key.columns().size())
        .column("indkey:int[]", Key::numbers)
        .column("indclass:oid[]", key -> Collections.nCopies(key.columns().size(), 0L))
        .column("indcollation:oid[]", key -> Collections.nCopies(key.columns().size(), 0L))
        .column("indoption:int[]", key -> Collections.nCopies(key.columns().size(), 0))
        .constants(
            """
            indisunique:bool=t indisprimary:bool=t indisexclusion:bool=f indimmediate:bool=t indisclustered:bool=f
            indisvalid:bool=t indisready:bool=t indislive:bool=t indisreplident:bool=f indexprs:text indpred:text""");
  }

  private static SystemTable<?> constraints() {
    return new SystemTable<Key>("pg_constraint", scan -> scan.catalog().keys())
        .column("oid:oid", Key::constraintOid)
        .column("conname:text", Key::name)
        .column("connamespace:oid", key -> key.table().namespace().oid())
        .column("conrelid:oid", key -> key.table().oid())
        .column("conindid:oid", Key::indexOid)
        .column("conkey:int[]", Key::numbers)
        .constants(
            """
            contype:text=p condeferrable:bool=f condeferred:bool=f convalidated:bool=t contypid:oid=0
            conparentid:oid=0 confrelid:oid=0 confupdtype:text confdeltype:text confmatchtype:text
            conislocal:bool=t coninhcount:int=0 connoinherit:bool=t confkey:int[] conbin:text""");
  }

  private static SystemTable<?> functions() {
    return new SystemTable<SystemFunctions.Listed>(
            "pg_proc", scan -> SystemFunctions.listed().stream())
        .column("oid:oid", SystemFunctions.Listed::oid)
        .column("proname:text", SystemFunctions.Listed::name)
        .column("prokind:text", SystemFunctions.Listed::kind)
        .constants("pronamespace:oid=" + CATALOG_NAMESPACE + " proowner:oid=" + OWNER)
        .constants(
            "prorettype:oid=0 proretset:bool=f proargtypes:oid[] proallargtypes:oid[] proargmodes:text[] proargnames:text[] proacl:text[]");
  }

  /** Returns the tables about the server and the connection. */
  private static List<SystemTable<?>> server() {
    return List.of(
        new SystemTable<String>("pg_database", scan -> Stream.of(scan.session().database()))
            .constants("oid:oid=1")
            .column("datname:text", name -> name)
            .constants("datdba:oid=" + OWNER)
            .constants(
                "encoding:int=6 datcollate:text=C datctype:text=C datistemplate:bool=f datallowconn:bool=t datconnlimit:int=-1 dattablespace:oid=0 datacl:text[]"),
        new SystemTable<String>("pg_roles", scan -> Stream.of(scan.session().user()))
            .column("rolname:text", name -> name)
            .constants("oid:oid=" + OWNER)
            .constants(
                """
                rolsuper:bool=f rolinherit:bool=t rolcreaterole:bool=f rolcreatedb:bool=f rolcanlogin:bool=t
                rolreplication:bool=f rolconnlimit:int=-1 rolvaliduntil:time rolbypassrls:bool=f"""),
        new SystemTable<String>("pg_user", scan -> Stream.of(scan.session().user()))
            .column("usename:text", name -> name)
            .constants("usesysid:oid=" + OWNER + " usecreatedb:bool=f usesuper:bool=f"),
        new SystemTable<Map.Entry<String, String>>(
                "pg_settings", scan -> scan.session().parameters().values().entrySet().stream())
            .column("name:text", parameter -> parameter.getKey())
            .column("setting:text", parameter -> parameter.getValue()),
        new SystemTable<Boolean>("pg_am", scan -> Stream.of(true, false))
            .column("oid:oid", ofTables -> ofTables ? HEAP : BTREE)
            .column("amname:text", ofTables -> ofTables ? "heap" : "btree")
            .column("amtype:text", ofTables -> ofTables ? "t" : "i"),
        new SystemTable<String>(
                PostgresSyntax.KEYWORDS, scan -> SqlTextParser.reservedWords().stream())
            .column("word:text", word -> word)
            .constants("catcode:text=R catdesc:text=reserved"));
  }

  private static List<SystemTable<?>> summaries() {
    return List.of(
        new SystemTable<Entry>(
                "pg_tables", scan -> scan.catalog().entries().filter(table -> !table.isView()))
            .column("schemaname:text", table -> table.namespace().name())
            .column("tablename:text", Entry::name)
            .column("tableowner:text", (table, scan) -> scan.session().user())
            .column(
                "hasindexes:bool", (table, scan) -> scan.catalog().key(table).findAny().isPresent())
            .constants("tablespace:text hasrules:bool=f hastriggers:bool=f rowsecurity:bool=f"),
        new SystemTable<Entry>("pg_views", scan -> scan.catalog().entries().filter(Entry::isView))
            .column("schemaname:text", view -> view.namespace().name())
            .column("viewname:text", Entry::name)
            .column("viewowner:text", (view, scan) -> scan.session().user())
            .column("definition:text", (view, scan) -> scan.catalog().definition(view)));
  }

  private static List<SystemTable<?>> absent() {
    return List.of(
        SystemTable.empty("pg_attrdef", "oid:oid adrelid:oid adnum:int adbin:text"),
        SystemTable.empty("pg_auth_members", "roleid:oid member:oid grantor:oid admin_option:bool"),
        SystemTable.empty("pg_collation", "oid:oid collname:text collnamespace:oid collowner:oid"),
        SystemTable.empty(
            "pg_depend",
            "classid:oid objid:oid objsubid:int refclassid:oid refobjid:oid refobjsubid:int deptype:text"),
        SystemTable.empty(
            "pg_description", "objoid:oid classoid:oid objsubid:int description:text"),
        SystemTable.empty("pg_enum", "oid:oid enumtypid:oid enumsortorder:real enumlabel:text"),
        SystemTable.empty(
            "pg_extension", "oid:oid extname:text extowner:oid extnamespace:oid extversion:text"),
        SystemTable.empty(
            "pg_inherits", "inhrelid:oid inhparent:oid inhseqno:int inhdetachpending:bool"),
        SystemTable.empty(
            "pg_matviews", "schemaname:text matviewname:text matviewowner:text definition:text"),
        SystemTable.empty(
            "pg_opclass", "oid:oid opcmethod:oid opcname:text opcnamespace:oid opcdefault:bool"),
        SystemTable.empty(
            "pg_policy",
            "oid:oid polname:text polrelid:oid polcmd:text polpermissive:bool polroles:oid[] polqual:text polwithcheck:text"),
        SystemTable.empty("pg_publication", "oid:oid pubname:text pubowner:oid puballtables:bool"),
        SystemTable.empty("pg_publication_rel", "oid:oid prpubid:oid prrelid:oid"),
        SystemTable.empty("pg_range", "rngtypid:oid rngsubtype:oid rngmultitypid:oid"),
        SystemTable.empty("pg_rewrite", "oid:oid rulename:text ev_class:oid ev_enabled:text"),
        SystemTable.empty(
            "pg_sequence",
            "seqrelid:oid seqtypid:oid seqstart:oid seqincrement:oid seqmax:oid seqmin:oid seqcache:oid seqcycle:bool"),
        SystemTable.empty("pg_shdescription", "objoid:oid classoid:oid description:text"),
        SystemTable.empty(
            "pg_statistic_ext",
            "oid:oid stxrelid:oid stxname:text stxnamespace:oid stxstattarget:int stxkeys:int[] stxkind:text[]"),
        SystemTable.empty("pg_tablespace", "oid:oid spcname:text spcowner:oid"),
        SystemTable.empty(
            "pg_trigger", "oid:oid tgrelid:oid tgname:text tgenabled:text tgisinternal:bool"));
  }
}
