BEGIN TRANSACTION;
CREATE TABLE gridcover_accounts (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	wake_at BIGINT NOT NULL, 
	registered SMALLINT NOT NULL, 
	label TEXT NOT NULL, 
	cover TEXT NOT NULL, 
	payment TEXT NOT NULL, 
	attention INTEGER NOT NULL, 
	urgency DOUBLE NOT NULL, 
	state BLOB NOT NULL, notices_due INTEGER DEFAULT '0' NOT NULL, amiss_since BIGINT DEFAULT '0' NOT NULL, version BIGINT DEFAULT '0' NOT NULL, 
	PRIMARY KEY (book, owner)
);
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1152921504606846976,1,'acme
acme power','normal','current',0,0.0,X'DE000AA475736572A461636D65AA72656769737465726564C3A46E616D65AA41636D6520506F776572A66C6564676572DC00158090908090A10AA4302E3030A4302E3030A4302E3030A4302E303000A4302E30300080A4302E30308080A4302E3030A4302E3030A4302E3030C0A5636C6F636BCE695B8BA0AE73696E63655F736E617073686F7402A56865617264CE695B8BA0A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BA66A756467656495CE695B8BA094A4302E303000A4302E3030A4302E3030C0A4302E3030A3313030BDAAF1BC',0,-1152921504606846976,4);
CREATE TABLE gridcover_alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT gridcover_alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "gridcover_alembic_version" VALUES('2');
CREATE TABLE gridcover_books (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	rulebook TEXT NOT NULL, 
	stamp TEXT NOT NULL, 
	live SMALLINT NOT NULL, 
	delivers SMALLINT NOT NULL, 
	clock BIGINT NOT NULL, 
	version BIGINT NOT NULL, 
	journal_seq BIGINT NOT NULL, 
	journal_hash TEXT NOT NULL, 
	shared_seq BIGINT NOT NULL, 
	log_seq BIGINT NOT NULL, 
	log_hash TEXT NOT NULL, began INTEGER DEFAULT '1' NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name)
);
INSERT INTO "gridcover_books" VALUES(1,'main','dcusa','gridcover 0.2.0, dcusa 0.2.0 revision 2, holidays 0.111, tzdata 2026.6 054ba594, state 52383062',1,0,1774346400,5,5,'750c1c9fd73d860e3565115be560baa109e25567dd9f29feacc17dd2a4dba4e5',3,0,'0000000000000000000000000000000000000000000000000000000000000000',2);
INSERT INTO "gridcover_books" VALUES(2,'gas','agcs','gridcover 0.2.0, agcs 0.2.0 revision 2, holidays 0.111, tzdata 2026.6 d2fc03c6, state ba97b979',1,0,-1152921504606846976,0,0,'0000000000000000000000000000000000000000000000000000000000000000',0,0,'0000000000000000000000000000000000000000000000000000000000000000',2);
CREATE TABLE gridcover_documents (
	book INTEGER NOT NULL, 
	sha256 TEXT NOT NULL, 
	content BLOB NOT NULL, 
	PRIMARY KEY (book, sha256)
);
CREATE TABLE gridcover_journal (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	id TEXT NOT NULL, 
	type TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	recorded_at BIGINT NOT NULL, 
	shared SMALLINT NOT NULL, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	period BIGINT, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_journal" VALUES(1,1,'gridcover:clock:5fc3cdaf2f973e24300c5a12','clock.ticked','',1767603600,1767603600,0,'{"id":"gridcover:clock:5fc3cdaf2f973e24300c5a12","type":"clock.ticked","at":"2026-01-05T09:00:00Z","live":true}','1a374c38ee8484ca6547364600c4643c6795ab2f21a0dd39de6df69631b17fc4',NULL);
INSERT INTO "gridcover_journal" VALUES(1,2,'e1','base_rate.set','',1766059200,1767603600,1,'{"id":"e1","type":"base_rate.set","at":"2025-12-18T12:00:00Z","rate":"3.75"}','96df45b27f7694754ee71aab2c481b566554c97ad1b148eb6ce4179af3956896',NULL);
INSERT INTO "gridcover_journal" VALUES(1,3,'e2','rav.set','',1767603600,1767603600,1,'{"id":"e2","type":"rav.set","at":"2026-01-05T09:00:00Z","amount":"25000000.00"}','7d725571180a134a5b33baca1e4e50fc44eb4670859e0c79c754a81ef8606c2a',NULL);
INSERT INTO "gridcover_journal" VALUES(1,4,'e3','rating.set','acme',1767605400,1767605400,0,'{"id":"e3","type":"rating.set","at":"2026-01-05T09:30:00Z","agency":"sp","rating":"BBB+","party":"acme"}','29b24644a3e80c35a0435da7482ccb18e815a7d6c1d3e05ad4266571f83e6b9d',842);
INSERT INTO "gridcover_journal" VALUES(1,5,'e4','user.registered','acme',1767607200,1767607200,0,'{"id":"e4","type":"user.registered","at":"2026-01-05T10:00:00Z","user":"acme","name":"Acme Power"}','750c1c9fd73d860e3565115be560baa109e25567dd9f29feacc17dd2a4dba4e5',842);
CREATE TABLE gridcover_log (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	retracts BIGINT, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	PRIMARY KEY (book, seq)
);
CREATE TABLE gridcover_outbox (
	book INTEGER NOT NULL, 
	notice TEXT NOT NULL, 
	recipient TEXT NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	state TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	next_at BIGINT NOT NULL, 
	channels_done TEXT NOT NULL, 
	error TEXT, 
	delivered_at BIGINT, 
	PRIMARY KEY (book, notice, recipient)
);
CREATE TABLE gridcover_sessions (
	hash TEXT NOT NULL, 
	token TEXT NOT NULL, 
	purpose TEXT NOT NULL, 
	expires_at BIGINT NOT NULL, claims TEXT, 
	PRIMARY KEY (hash)
);
CREATE TABLE gridcover_snapshots (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner, at)
);
CREATE TABLE gridcover_tokens (
	hash TEXT NOT NULL, 
	name TEXT NOT NULL, 
	books TEXT NOT NULL, 
	writable SMALLINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	revoked_at BIGINT, role TEXT, owner TEXT, expires_at BIGINT, 
	PRIMARY KEY (hash)
);
INSERT INTO "gridcover_tokens" VALUES('748162b229a66a163d5b20b95455cd30b69a27e22c453bc5d666c15883cd2728','reader','null',0,1798113480,NULL,'reader',NULL,NULL);
INSERT INTO "gridcover_tokens" VALUES('9e8fd668fdea8aaee85aff07d59ff8561a59b40157b57413e021f4e1d28cf519','writer','null',1,1798113480,NULL,'administrator',NULL,NULL);
INSERT INTO "gridcover_tokens" VALUES('1260ede62fc0555f95d9210a1984e6947ceb5e6af80d846eecd06e4117e948e2','gas-only','["gas"]',1,1798113480,NULL,'administrator',NULL,NULL);
INSERT INTO "gridcover_tokens" VALUES('1d8a476e2605ed1e92cef0787794c38246c824342df79c651eb41da64833b98b','revoked','null',1,1798113480,1798113480,'administrator',NULL,NULL);
CREATE UNIQUE INDEX gridcover_journal_id ON gridcover_journal (book, id);
CREATE INDEX gridcover_journal_owner ON gridcover_journal (book, period, owner, at);
CREATE INDEX gridcover_journal_shared ON gridcover_journal (book, seq) WHERE shared = 1;
CREATE INDEX gridcover_journal_notices ON gridcover_journal (book, seq) WHERE type = 'notice.issued';
CREATE INDEX gridcover_log_owner ON gridcover_log (book, owner, at);
CREATE INDEX gridcover_log_retracts ON gridcover_log (book, retracts) WHERE retracts IS NOT NULL;
CREATE INDEX gridcover_accounts_wake ON gridcover_accounts (book, wake_at);
CREATE INDEX gridcover_outbox_state ON gridcover_outbox (book, state, seq);
CREATE UNIQUE INDEX gridcover_tokens_name ON gridcover_tokens (name) WHERE revoked_at IS NULL;
CREATE INDEX gridcover_journal_memos ON gridcover_journal (book, seq) WHERE type = 'memo.recorded';
CREATE INDEX gridcover_accounts_notices_due ON gridcover_accounts (book) WHERE notices_due > 0;
CREATE INDEX gridcover_accounts_amiss ON gridcover_accounts (book, amiss_since) WHERE attention > 0;
COMMIT;
