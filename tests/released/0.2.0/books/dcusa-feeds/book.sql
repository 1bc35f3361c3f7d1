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
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1774974600,1,'acme
acme power','normal','current',0,0.0,X'DE000EA475736572A461636D65AA72656769737465726564C3A46E616D65AA41636D6520506F776572A66C6564676572DC001581A7494E562D3030329CA7494E562D303032C3CE000B495DCE000B497AA7313230302E3030A7313230302E3030C0C20000C29192CE000B497A029197A7494E562D303032A7313230302E3030CE000B497A000002C2908090A90A494E562D3030310AA7313230302E3030A7313230302E3030A4302E3030A7313230302E303002A4302E30300080A4302E30308080A4302E3030A4302E3030A4302E3030C0A5636C6F636BCE69AE0D80A9646561646C696E65739193CE69CBF688AC7061796D656E745F64617465A7494E562D303032AE73696E63655F736E617073686F7405A56865617264CE69B92620A662696C6C65649294CD5EF9A831323530302E35309192A7494E562D303031A831323530302E3530A4302E303094CD5EFAA7313230302E30309192A7494E562D303032A7313230302E3030A4302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B4941AE66697273745F696E766F6963657392CE000B4941CE000B495DA66A756467656495CE69AE0D8094A7313230302E3030CD5EFAA93138373530372E3530A831383030302E303094A831333730302E3530CD5EFAA93138373530372E3530A831383030302E3030A4302E3030A3313030EC8082EE',0,-1152921504606846976,8);
INSERT INTO "gridcover_accounts" VALUES(1,'brio',1774974600,1,'brio
','normal','current',0,0.0,X'DE000EA475736572A46272696FAA72656769737465726564C3A66C6564676572DC001581A7494E562D3030339CA7494E562D303033C3CE000B495DCE000B497AA63938302E3235A63433352E3135C0C20000C29192CE000B497A019197A7494E562D303033A63433352E3135CE000B497A000001C2908090A10AA63433352E3135A63433352E3135A4302E3030A63433352E313501A4302E30300080A4302E30308080A4302E3030A4302E3030A4302E3030C0A5636C6F636BCE69B74800A9646561646C696E65739193CE69CBF688AC7061796D656E745F64617465A7494E562D303033AE73696E63655F736E617073686F7404A56865617264CE69B92620A662696C6C65649194CD5EFAA63938302E32359192A7494E562D303033A63938302E3235A4302E3030A8637265646974656481CD5EFAA534352E3130A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B495DAE66697273745F696E766F6963657391CE000B495DA66A756467656495CE69B7480094A63433352E3135CD5EFAA4302E3030A831343032372E323594A63933352E3135CD5EFAA4302E3030A831343032372E3235A4302E3030A3313030AE08CD53',0,-1152921504606846976,7);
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
INSERT INTO "gridcover_books" VALUES(1,'main','dcusa','gridcover 0.2.0, dcusa 0.2.0 revision 2, holidays 0.111, tzdata 2026.6 054ba594, state 52383062',1,0,1774000800,8,19,'cba4afa041e16831c6964bf5e9a68bf6df8ba62486c117954bb968b8b8aa6b99',18,0,'0000000000000000000000000000000000000000000000000000000000000000',2);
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
INSERT INTO "gridcover_journal" VALUES(1,6,'e5','rating.set','brio',1767691800,1767691800,0,'{"id":"e5","type":"rating.set","at":"2026-01-06T09:30:00Z","agency":"sp","rating":"BBB+","party":"brio"}','4a6868132f5e45bb4b6f6b685c2ae3905c5a8d6b2e1fab4922a17d04a2a0a0fe',842);
INSERT INTO "gridcover_journal" VALUES(1,7,'invoice:acme:INV-001','invoice.issued','acme',1769990400,1773136800,0,'{"id":"invoice:acme:INV-001","type":"invoice.issued","at":"2026-02-02T00:00:00Z","user":"acme","invoice":"INV-001","amount":"12500.50","due":"2026-03-16"}','6fd3d0a4159aba76fe93dd3901d9a79c5c445ae07c8f03877aa535b16812b0e7',843);
INSERT INTO "gridcover_journal" VALUES(1,8,'invoice:acme:INV-002','invoice.issued','acme',1772409600,1773136800,0,'{"id":"invoice:acme:INV-002","type":"invoice.issued","at":"2026-03-02T00:00:00Z","user":"acme","invoice":"INV-002","amount":"1200.00","due":"2026-03-31"}','912f026ed54adb09a40290b464a0173d589c9550066e2fb9d0f4e5e83a731111',845);
INSERT INTO "gridcover_journal" VALUES(1,9,'user:brio:2026-03-02','user.registered','brio',1772409600,1773136800,0,'{"id":"user:brio:2026-03-02","type":"user.registered","at":"2026-03-02T00:00:00Z","user":"brio"}','e877e9c29727426cb72438a58df8f6b9adf07dc1a1b643998aab9e8e7a459768',845);
INSERT INTO "gridcover_journal" VALUES(1,10,'invoice:brio:INV-003','invoice.issued','brio',1772409600,1773136800,0,'{"id":"invoice:brio:INV-003","type":"invoice.issued","at":"2026-03-02T00:00:00Z","user":"brio","invoice":"INV-003","amount":"980.25","due":"2026-03-31"}','9f9a066aa0f82d7ac50e01cb7963c5841fa36b8eb20fc3f95d065f07da5ce430',845);
INSERT INTO "gridcover_journal" VALUES(1,11,'credit:brio:CN-007','credit_note.issued','brio',1772668800,1773136800,0,'{"id":"credit:brio:CN-007","type":"credit_note.issued","at":"2026-03-05T00:00:00Z","user":"brio","amount":"45.10","invoice":"CN-007"}','1223da6eef4c2cb7ea24c68f550e36962e19fef1193458a0ebe5f401244c81de',845);
INSERT INTO "gridcover_journal" VALUES(1,12,'settlement:acme:INV-001','payment.received','acme',1773014400,1773136800,0,'{"id":"settlement:acme:INV-001","type":"payment.received","at":"2026-03-09T00:00:00Z","user":"acme","amount":"12500.50","invoice":"INV-001"}','a9bf4049bc8ecdc6333a8dd02088a490988aa826e229e538cccc884b0eca8e7c',845);
INSERT INTO "gridcover_journal" VALUES(1,13,'bank:fd7a93:2026-03-09:6c44646eff72','payment.received','acme',1773014400,1773741600,0,'{"id":"bank:fd7a93:2026-03-09:6c44646eff72","type":"payment.received","at":"2026-03-09T00:00:00Z","note":"Statement 00001/001 (balance 1000.00 to 15200.50)","user":"acme","amount":"12500.50","invoice":"INV-001","reference":"Use of system INV-001"}','997089a5368d535939fbb7f57b501d05b1de643658d29181cecc26f8eb341623',845);
INSERT INTO "gridcover_journal" VALUES(1,14,'bank:fd7a93:2026-03-16:9c187b1184b2','payment.received','acme',1773619200,1773741600,0,'{"id":"bank:fd7a93:2026-03-16:9c187b1184b2","type":"payment.received","at":"2026-03-16T00:00:00Z","note":"Statement 00001/001 (balance 1000.00 to 15200.50)","user":"acme","amount":"1200.00","invoice":"INV-002","reference":"Use of system INV-002"}','851bcdc28b9dcf1106f2aafc9db6dbc1289dca05b7d478db68645da80eb55aa1',845);
INSERT INTO "gridcover_journal" VALUES(1,15,'bank:fd7a93:2026-03-16:128a0e8f2209','payment.received','brio',1773619200,1773741600,0,'{"id":"bank:fd7a93:2026-03-16:128a0e8f2209","type":"payment.received","at":"2026-03-16T00:00:00Z","note":"Statement 00001/001 (balance 1000.00 to 15200.50)","user":"brio","amount":"500.00","invoice":"INV-003","reference":"Part of INV-003"}','4f75ebe9e21b93febc734367cf6c0124694bcc5dd4e2f9de3ff64e87c9ab1e9a',845);
INSERT INTO "gridcover_journal" VALUES(1,16,'statement:6890b8698f47113ec3cb','statement.read','',1773619200,1773741600,0,'{"id":"statement:6890b8698f47113ec3cb","type":"statement.read","at":"2026-03-16T00:00:00Z","account":"GB94BARC10201530093459","format":"MT940","label":"00001/001","first":"2026-03-07","last":"2026-03-16","opening":"1000.00","closing":"15200.50","movement":"14200.50","entries":["bank:fd7a93:2026-03-09:6c44646eff72","bank:fd7a93:2026-03-16:9c187b1184b2","bank:fd7a93:2026-03-16:128a0e8f2209"]}','5799f1d225d475e2171eff70d5783e36895b2ce6c2670db4e3f9257291ba924c',NULL);
INSERT INTO "gridcover_journal" VALUES(1,17,'reconciled:4887f54408c1352d77ec:1:15f71b','payment.reconciled','',1773014400,1773741600,1,'{"id":"reconciled:4887f54408c1352d77ec:1:15f71b","type":"payment.reconciled","at":"2026-03-09T00:00:00Z","payment":"bank:fd7a93:2026-03-09:6c44646eff72","outcome":"linked","reason":"the same money as the ledger''s settlement of 12,500.50 on 9 Mar (settlement:acme:INV-001): the invoice and the amount agree","amount":"12500.50","payer":"acme","repeats":[{"event":"settlement:acme:INV-001","amount":"12500.50"}],"booked":true}','1483c30f7c8152195690ae2fff3bab07a351833f9768ee5aac5f23fbf5a217cc',NULL);
INSERT INTO "gridcover_journal" VALUES(1,18,'bank:fd7a93:2026-03-19:16414618f7f8','event.voided','',1773878400,1774000800,1,'{"id":"bank:fd7a93:2026-03-19:16414618f7f8","type":"event.voided","at":"2026-03-19T00:00:00Z","note":"Statement 00002/001 (balance 15200.50 to 14000.50); reverses 1200.00 Returned unpaid INV-002","event":"bank:fd7a93:2026-03-16:9c187b1184b2"}','e79a7bb1b679471fb3b2252b0041ab0c98f707d8af0ef87f097cc4d89d50d0ca',NULL);
INSERT INTO "gridcover_journal" VALUES(1,19,'statement:c9516825d99ffd69bfbc','statement.read','',1773878400,1774000800,0,'{"id":"statement:c9516825d99ffd69bfbc","type":"statement.read","at":"2026-03-19T00:00:00Z","account":"GB94BARC10201530093459","format":"MT940","label":"00002/001","first":"2026-03-17","last":"2026-03-19","opening":"15200.50","closing":"14000.50","movement":"-1200.00","entries":["bank:fd7a93:2026-03-19:16414618f7f8"]}','cba4afa041e16831c6964bf5e9a68bf6df8ba62486c117954bb968b8b8aa6b99',NULL);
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
