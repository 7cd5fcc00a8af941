"""The tables and views. A released migration is never edited: append another."""

MIGRATIONS = [
    """
    CREATE TABLE crewfit_schema (version INTEGER NOT NULL);
    INSERT INTO crewfit_schema VALUES (0);

    CREATE TABLE stored_contents (
        digest VARCHAR PRIMARY KEY,
        tasks INTEGER NOT NULL,
        machines INTEGER NOT NULL,
        roster INTEGER NOT NULL,
        rules VARCHAR NOT NULL,
        document VARCHAR NOT NULL
    );

    CREATE SEQUENCE instance_ids;
    CREATE TABLE stored_instances (
        id BIGINT PRIMARY KEY DEFAULT nextval('instance_ids'),
        created TIMESTAMP NOT NULL,
        name VARCHAR NOT NULL,
        scenario VARCHAR NOT NULL,
        digest VARCHAR NOT NULL,
        removed BOOLEAN NOT NULL DEFAULT false
    );

    CREATE SEQUENCE run_ids;
    CREATE TABLE stored_runs (
        id BIGINT PRIMARY KEY DEFAULT nextval('run_ids'),
        token VARCHAR NOT NULL UNIQUE,
        created TIMESTAMP NOT NULL,
        instance_id BIGINT NOT NULL,
        batch VARCHAR,
        product_version VARCHAR NOT NULL,
        method VARCHAR NOT NULL,
        variant VARCHAR NOT NULL,
        seed BIGINT NOT NULL,
        parameters VARCHAR NOT NULL,
        status VARCHAR NOT NULL,
        runtime DOUBLE NOT NULL,
        message VARCHAR NOT NULL,
        cost_bound DOUBLE,
        objective_proven BOOLEAN NOT NULL,
        workers INTEGER,
        cost DOUBLE,
        max_workload DOUBLE,
        spread DOUBLE,
        deviation DOUBLE,
        max_break DOUBLE,
        walking DOUBLE,
        document VARCHAR NOT NULL
    );

    CREATE VIEW instances AS
    SELECT i.id, i.name, i.scenario, c.tasks, c.machines, c.roster, c.rules, i.created
    FROM stored_instances i JOIN stored_contents c USING (digest)
    WHERE NOT i.removed;

    CREATE VIEW runs AS
    SELECT r.id, i.scenario, i.name AS instance, r.method, r.seed, r.status, r.runtime,
        r.workers, r.cost, r.max_workload, r.spread, r.deviation, r.max_break, r.walking,
        r.cost_bound, r.objective_proven, r.message, r.variant, r.parameters, r.instance_id,
        c.tasks, c.machines, i.digest, r.batch, r.product_version, r.created
    FROM stored_runs r
    JOIN stored_instances i ON i.id = r.instance_id
    JOIN stored_contents c USING (digest);

    CREATE VIEW gaps AS
    SELECT *,
        CASE WHEN cost = best_cost THEN 0 ELSE (cost - best_cost) / nullif(best_cost, 0) END
            AS cost_gap
    FROM (
        SELECT *,
            min(cost) OVER same AS best_cost,
            coalesce(max(cost_bound) OVER same >= min(cost) OVER same, false) AS best_is_proven
        FROM runs
        WINDOW same AS (PARTITION BY digest)
    );

    CREATE VIEW assignments AS
    SELECT id AS run_id, unnest(
        from_json(
            document::JSON -> 'assignments',
            '[{"task": "VARCHAR", "worker": "VARCHAR", "start": "DOUBLE"}]'
        ),
        recursive := true
    )
    FROM stored_runs;
    """,
    """
    CREATE SEQUENCE replan_ids;
    CREATE TABLE stored_replans (
        id BIGINT PRIMARY KEY DEFAULT nextval('replan_ids'),
        token VARCHAR NOT NULL UNIQUE,
        created TIMESTAMP NOT NULL,
        name VARCHAR NOT NULL,
        digest VARCHAR NOT NULL,
        product_version VARCHAR NOT NULL,
        now DOUBLE NOT NULL,
        workers INTEGER NOT NULL,
        late INTEGER NOT NULL,
        lateness DOUBLE NOT NULL,
        left_out INTEGER NOT NULL,
        moved INTEGER NOT NULL,
        proven BOOLEAN NOT NULL,
        document VARCHAR NOT NULL
    );

    CREATE VIEW IF NOT EXISTS replans AS
    SELECT id, name AS instance, now, workers, late, lateness, left_out, moved, proven, digest,
        product_version, created
    FROM stored_replans;

    CREATE TABLE stored_punctuality (
        run_id BIGINT NOT NULL,
        variation DOUBLE NOT NULL,
        product_version VARCHAR NOT NULL,
        on_time_tasks DOUBLE NOT NULL,
        PRIMARY KEY (run_id, variation)
    );
    """,
    """
    CREATE TABLE stored_marks (instance_id BIGINT PRIMARY KEY, assumed VARCHAR NOT NULL);

    CREATE SEQUENCE handout_ids;
    CREATE TABLE stored_handouts (
        id BIGINT PRIMARY KEY DEFAULT nextval('handout_ids'),
        token VARCHAR NOT NULL UNIQUE,
        created TIMESTAMP NOT NULL,
        plant VARCHAR,
        name VARCHAR NOT NULL,
        digest VARCHAR NOT NULL,
        assumed VARCHAR NOT NULL,
        product_version VARCHAR NOT NULL,
        workers INTEGER NOT NULL,
        replan_id BIGINT,
        document VARCHAR
    );

    CREATE VIEW IF NOT EXISTS handouts AS
    SELECT id, name AS instance, workers, replan_id, digest, product_version, created
    FROM stored_handouts;
    """,
]
