--! connect: dialect=iotdb;clock=2024-06-01T00:00:00Z
--! skip: files

CREATE TABLE plant (region STRING TAG, device TAG, model STRING ATTRIBUTE COMMENT 'kind', heat FLOAT FIELD, on_duty BOOLEAN FIELD) WITH (TTL = 3600);
DESCRIBE plant;
--> name    | type         | role
--> time    | TIMESTAMP(3) | time
--> region  | VARCHAR      | key
--> device  | VARCHAR      | key
--> model   | VARCHAR      | attribute
--> heat    | REAL         | ''
--> on_duty | BOOLEAN      | ''
INSERT INTO plant (time, region, device, model, heat) VALUES (2000, 'n', 'a', 'old', 1.5), (1000, 'n', 'b', NULL, 2.5), (1970-01-01T00:00:01, NULL, 'a', 'odd', 3.5);

-- The same device and time updates the row, but NULL overwrites nothing.
INSERT INTO plant (time, region, device, heat, on_duty) VALUES (2000, 'n', 'a', NULL, true), (1000, NULL, 'a', 4.5, false);
SELECT * FROM plant;
--> time                | region | device | model | heat | on_duty
--> 1970-01-01 00:00:01 | n      | b      | NULL  | 2.5  | NULL
--> 1970-01-01 00:00:01 | NULL   | a      | odd   | 4.5  | false
--> 1970-01-01 00:00:02 | n      | a      | old   | 1.5  | true

-- A new attribute shows on the device's older rows; a row without a time gets the present.
INSERT INTO plant (region, device, model) VALUES ('n', 'a', 'new');
SELECT time, device, model FROM plant WHERE region = 'n';
--> time                | device | model
--> 1970-01-01 00:00:01 | b      | NULL
--> 1970-01-01 00:00:02 | a      | new
--> 2024-06-01 00:00:00 | a      | new

ALTER TABLE plant ADD COLUMN line STRING TAG;
INSERT INTO plant (time, region, device, line, heat) VALUES (2000, 'n', 'a', 'l1', 5.5);
SELECT line, model, heat FROM plant WHERE time = 2000;
--> line | model | heat
--> NULL | new   | 1.5
--> l1   | NULL  | 5.5
ALTER TABLE plant DROP COLUMN device;
--! error: must stay
