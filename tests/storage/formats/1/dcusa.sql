-- head 94f58f8c5fd0f7357acb34eeae003584f929e6661a013f71e3ce63aad889e018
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
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner)
);
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1773359999,1,'acme
','cover_default','current',6,44000.1,X'DE0012A475736572A461636D65AA72656769737465726564C3A5636F766572AD636F7665725F64656661756C74A66C65646765729981A14198A141C3CE000B495DCE000B49D5A93132303030302E3030C0C2009194A141A93132303030302E3030CE000B49D5009080A30A420AA93132303030302E3030A93132303030302E3030A4302E303001AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74B2323032362D30312D30355431322E30302D35A46B696E64A463617368A6616D6F756E74A7353939392E3930A8696E746572657374929195CE000B4964C0A834343030302E3130A531312E3735CD016DA130A466656573A63130302E3030A76E6F746963657382A662726561636886A46B696E64A6627265616368A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A623261373332393232643032326634633163346461376139A96973737565645F6174CE69A81EC0AC64656C6976657265645F6174CE69A81EC0AD636F7665725F64656661756C7486A46B696E64AD636F7665725F64656661756C74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A623933393862666365623666643635303765613033333263A96973737565645F6174CE69B023E0AC64656C6976657265645F6174CE69B023E0A5636C6F636BCE69B023E0A9646561646C696E65739493CE69B3537FB0726573706F6E73655F6F766572647565A093CE69B7C690AF6D7061735F73757370656E73696F6EA093CE69CC51F0B26669667465656E5F646179735F76616C7565A093CE6A43EF08AC7061796D656E745F64617465A141A662696C6C65649193CD5EFAA93132303030302E30309192A141A93132303030302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B495DAE66697273745F696E766F6963657391CE000B495DA662726561636883A573696E6365CE69A55FA0A56461795F30CE000B4961A472617465A531312E3735AE6C696D69745F726573746F726564CE0037B9DBA96665655F6974656D739193CE000B4964A834343030302E3130A63130302E3030CA737959');
CREATE TABLE gridcover_alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT gridcover_alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "gridcover_alembic_version" VALUES('1');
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
	log_hash TEXT NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name)
);
INSERT INTO "gridcover_books" VALUES(1,'main','dcusa','gridcover 0.1.0, dcusa 0.1.0 revision 1, holidays 0.111, state 1e18b46d',1,0,1773151200,8,25,'94f58f8c5fd0f7357acb34eeae0035842fd8ca4cb4ef6ce5a52b1abbf8c4a47d',15,7,'f929e6661a013f71e3ce63aad889e0186526bc253023f8d5df4ac615f2ae4cbf');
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
INSERT INTO "gridcover_journal" VALUES(1,1,'gridcover:clock:c0af5bcc1bd662069566ae41','clock.ticked','',1767614400,1767614400,0,'{"id":"gridcover:clock:c0af5bcc1bd662069566ae41","type":"clock.ticked","at":"2026-01-05T12:00:00Z","live":true}','0c6ca3181d0c8e315af09c5739a1de3be3c6acd55738c9dc982ced5073413279',NULL);
INSERT INTO "gridcover_journal" VALUES(1,2,'2026-01-05T12.00-1','base_rate.set','',1766016000,1767614400,1,'{"id":"2026-01-05T12.00-1","type":"base_rate.set","at":"2025-12-18T00:00:00Z","rate":"3.75"}','b5461bf3e81c954c6c4f9ce3f66314fffa989bf5e2f9fcaa34652ad1b24d0e5d',NULL);
INSERT INTO "gridcover_journal" VALUES(1,3,'2026-01-05T12.00-2','rav.set','',1767571200,1767614400,1,'{"id":"2026-01-05T12.00-2","type":"rav.set","at":"2026-01-05T00:00:00Z","amount":"25000000.00"}','092d0ea4c55b1d0e7fca6702bddf0f9ee0dfb4098b933665478048f2c4d87caa',NULL);
INSERT INTO "gridcover_journal" VALUES(1,4,'2026-01-05T12.00-3','user.registered','acme',1767571200,1767614400,0,'{"id":"2026-01-05T12.00-3","type":"user.registered","at":"2026-01-05T00:00:00Z","user":"acme"}','1d30e0ab13186d167644cbcfd3ef14d3a8c82395ad8050a43c20e280c9adab60',842);
INSERT INTO "gridcover_journal" VALUES(1,5,'2026-01-05T12.00-4','rating.set','acme',1767571200,1767614400,0,'{"id":"2026-01-05T12.00-4","type":"rating.set","at":"2026-01-05T00:00:00Z","agency":"sp","rating":"BBB+","party":"acme"}','44a5ef010ed9ff59a47f34042e75ae901aa3aa36a3954d08a9740346db49ef45',842);
INSERT INTO "gridcover_journal" VALUES(1,6,'2026-01-05T12.00-5','collateral.lodged','acme',1767571200,1767614400,0,'{"id":"2026-01-05T12.00-5","type":"collateral.lodged","at":"2026-01-05T00:00:00Z","user":"acme","collateral":"C","amount":"10000.00","kind":"cash"}','45b17ce3d2b8f597d6007425d8e3ee233062458023f84337672796c17e4a7d7a',842);
INSERT INTO "gridcover_journal" VALUES(1,7,'2026-03-02T10.00-1','invoice.issued','acme',1772445600,1772445600,0,'{"id":"2026-03-02T10.00-1","type":"invoice.issued","at":"2026-03-02T10:00:00Z","user":"acme","invoice":"A","amount":"120000.00","due":"2026-06-30"}','5f4789d285ad6cfebc025965946d6221c3adb27f8805b1bb0bd9eaec5f4f952e',845);
INSERT INTO "gridcover_journal" VALUES(1,8,'2026-03-02T10.00-2','invoice.issued','acme',1772445600,1772445600,0,'{"id":"2026-03-02T10.00-2","type":"invoice.issued","at":"2026-03-02T10:00:00Z","user":"acme","invoice":"B","amount":"4000.10","due":"2026-03-04","category":"other"}','6e4bd417bbe307410897a7f26f9159cc705965b41838f1bf9b3e53e2e3e7e045',845);
INSERT INTO "gridcover_journal" VALUES(1,9,'gridcover:clock:287de9c9393ea2fb8ad9c2f9','clock.ticked','',1772445600,1772445600,0,'{"id":"gridcover:clock:287de9c9393ea2fb8ad9c2f9","type":"clock.ticked","at":"2026-03-02T10:00:00Z","live":true,"batch":2}','580a16d5d1515c87c3b7e2054f312e32891df1c8836b24d6717172fcd57442ef',NULL);
INSERT INTO "gridcover_journal" VALUES(1,10,'gridcover:notice:e433a2f8de096a089943abe4','notice.issued','acme',1772528400,1772528400,0,'{"id":"gridcover:notice:e433a2f8de096a089943abe4","type":"notice.issued","at":"2026-03-03T09:00:00Z","user":"acme","kind":"breach","clause":"3.2","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"0.00","prepayment":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 40,000.00 of collateral, or pay GBP 36,000.10.","deadline":"2026-03-05T23:59:59+00:00"}}','c2d03a1ee7cce2aa50284c242f74dd86639fea9f72818e15d6fc4d2f2654305d',845);
INSERT INTO "gridcover_journal" VALUES(1,11,'2026-03-03T12.00-1','payment.received','acme',1772463600,1772539200,0,'{"id":"2026-03-03T12.00-1","type":"payment.received","at":"2026-03-02T15:00:00Z","user":"acme","amount":"50000.00","invoice":"A"}','b23f2808d860d27a4e8ad26810aedbdac44bdaa77f4b33fb8afc15cbc0bea277',845);
INSERT INTO "gridcover_journal" VALUES(1,12,'gridcover:cure:dd7e00262599a68590600126','cure.recorded','acme',1772463600,1772539200,0,'{"id":"gridcover:cure:dd7e00262599a68590600126","type":"cure.recorded","at":"2026-03-02T15:00:00Z","user":"acme","since":"2026-03-02T10:00:00Z","state":"breached"}','b92f02651457e18903687553eb613923b582f01cb52033d5436274d95e5ac83d',845);
INSERT INTO "gridcover_journal" VALUES(1,13,'gridcover:notice:26ecb1db578b813db8548d83','notice.issued','acme',1772539200,1772539200,1,'{"id":"gridcover:notice:26ecb1db578b813db8548d83","type":"notice.issued","at":"2026-03-03T12:00:00Z","user":"acme","kind":"withdrawal","subject":"gridcover:notice:e433a2f8de096a089943abe4","clause":"3.2","facts":{"withdrawn_kind":"breach","withdrawn_subject":"","withdrawn_issued_at":"2026-03-03T09:00:00+00:00"}}','19b0daa78d3b208b59ab4c1eef3df0e8998be2477aede42fdbb89e7e1ba88259',845);
INSERT INTO "gridcover_journal" VALUES(1,14,'gridcover:clock:02286d1fa97f51a4953e7f52','clock.ticked','',1772539200,1772539200,0,'{"id":"gridcover:clock:02286d1fa97f51a4953e7f52","type":"clock.ticked","at":"2026-03-03T12:00:00Z","live":true,"batch":3}','0d955e13d2e73a89813c2fe465c3a802ab43266e19d5a4dd52b8704c90adf246',NULL);
INSERT INTO "gridcover_journal" VALUES(1,15,'2026-03-04T12.00-1','event.voided','',1772625600,1772625600,1,'{"id":"2026-03-04T12.00-1","type":"event.voided","at":"2026-03-04T12:00:00Z","event":"2026-03-03T12.00-1"}','95940b1feab0ae993d0ab0c0ba104df97cef041a1d202bcfa5804752a0ef0214',NULL);
INSERT INTO "gridcover_journal" VALUES(1,16,'gridcover:notice:b2a732922d022f4c1c4da7a9','notice.issued','acme',1772625600,1772625600,0,'{"id":"gridcover:notice:b2a732922d022f4c1c4da7a9","type":"notice.issued","at":"2026-03-04T12:00:00Z","user":"acme","kind":"breach","clause":"3.2","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"0.00","prepayment":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 40,000.00 of collateral, or pay GBP 36,000.10.","deadline":"2026-03-06T23:59:59+00:00"}}','7fe237effa038e5b81a461d3265db9f7ecc50133135d0a8d9b0d3c212b60c4a9',845);
INSERT INTO "gridcover_journal" VALUES(1,17,'gridcover:clock:de1c6ae53d966fd8a09eb652','clock.ticked','',1772625600,1772625600,0,'{"id":"gridcover:clock:de1c6ae53d966fd8a09eb652","type":"clock.ticked","at":"2026-03-04T12:00:00Z","live":true,"batch":2}','9485aef0ff9bae3af059fa37b94201f7a5ad20c60c6cdf0f32fb61eb83de8d17',NULL);
INSERT INTO "gridcover_journal" VALUES(1,18,'gridcover:notice:08dc13df1ae46a1d70aec936','notice.issued','acme',1772701200,1772701200,0,'{"id":"gridcover:notice:08dc13df1ae46a1d70aec936","type":"notice.issued","at":"2026-03-05T09:00:00Z","user":"acme","kind":"payment_default","subject":"B","clause":"4.1","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"4000.10","prepayment":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","invoice":"B","amount":"4000.10","due":"2026-03-04","cure":"Pay GBP 4,000.10 on invoice B.","recovery_plan":"4000.10 from cash C"}}','d355578ab91a4dc21b29c0eec493b666ab903f7e9d56a36c3f8e301883874408',845);
INSERT INTO "gridcover_journal" VALUES(1,19,'gridcover:clock:cada5a7d8b54ac6fc4fcc174','clock.ticked','',1772701200,1772701200,0,'{"id":"gridcover:clock:cada5a7d8b54ac6fc4fcc174","type":"clock.ticked","at":"2026-03-05T09:00:00Z","live":true,"batch":1}','1a6d7fe98316579be194f9911a98f3fd70ab8e918b76d756b21430d277e98bcd',NULL);
INSERT INTO "gridcover_journal" VALUES(1,20,'2026-03-05T11.00-1','recovery.ordered','acme',1772708400,1772708400,0,'{"id":"2026-03-05T11.00-1","type":"recovery.ordered","at":"2026-03-05T11:00:00Z","user":"acme"}','0afc2a0ad4b87657c70afa50f3b75236c20c353a816684f9b85f3e34e4217f32',845);
INSERT INTO "gridcover_journal" VALUES(1,21,'gridcover:decision:cbc8f1c437286aace814a074','decision.recorded','acme',1772708400,1772708400,0,'{"id":"gridcover:decision:cbc8f1c437286aace814a074","type":"decision.recorded","at":"2026-03-05T11:00:00Z","user":"acme","event":"2026-03-05T11.00-1","draws":[{"user":"acme","source":"cash","name":"C","amount":"4000.10"}],"invoices":["B"]}','0f300abf0353b995dacaa7594d07f76d5e632ae432d73adbab4625843e52f68f',845);
INSERT INTO "gridcover_journal" VALUES(1,22,'gridcover:notice:214e2df5a803be7d2cd1c5c3','notice.issued','acme',1772708400,1772708400,0,'{"id":"gridcover:notice:214e2df5a803be7d2cd1c5c3","type":"notice.issued","at":"2026-03-05T11:00:00Z","user":"acme","kind":"draw","subject":"2026-03-05T11.00-1","clause":"4.2","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"105999.90","indebtedness_ratio":"113.21","ratio_limit":"100.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","collateral":"5999.90","shortfall":"44000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","drawn":"4000.10","draws":"4000.10 from cash C"},"copies":["operator"]}','b1c128867c8c9c75350d130968a9cedb16343891b5f661ed2811ed51d6573193',845);
INSERT INTO "gridcover_journal" VALUES(1,23,'gridcover:clock:269379c92c8bad8ca855aca2','clock.ticked','',1772708400,1772708400,0,'{"id":"gridcover:clock:269379c92c8bad8ca855aca2","type":"clock.ticked","at":"2026-03-05T11:00:00Z","live":true,"batch":3}','dc23ad7e5f4e2c1b2a6281379638e8fd49e49955f246bfc0d22830c935bd00c9',NULL);
INSERT INTO "gridcover_journal" VALUES(1,24,'gridcover:notice:b9398bfceb6fd6507ea0332c','notice.issued','acme',1773151200,1773151200,0,'{"id":"gridcover:notice:b9398bfceb6fd6507ea0332c","type":"notice.issued","at":"2026-03-10T14:00:00Z","user":"acme","kind":"cover_default","clause":"3.5","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"105999.90","indebtedness_ratio":"113.21","ratio_limit":"80.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","collateral":"5999.90","shortfall":"44000.10","payables":"0.00","interest":"14.16","fees":"100.00","charges_owed":"114.16","late_payments":"1","cure":"Bring the ratio to 80% or less: lodge GBP 44,000.10 of collateral, or pay GBP 35,200.08.","response_due":"2026-03-12T23:59:59+00:00","deadline":"2026-03-16T09:00:00+00:00"},"copies":["authority","operator"]}','62692c87f1c3b1a4ac23c2d9aaf511f9034f4eccdf024e1a0bb080574634b1d1',845);
INSERT INTO "gridcover_journal" VALUES(1,25,'gridcover:clock:a4cb252ea93dfabf35dcc27d','clock.ticked','',1773151200,1773151200,0,'{"id":"gridcover:clock:a4cb252ea93dfabf35dcc27d","type":"clock.ticked","at":"2026-03-10T14:00:00Z","live":true,"batch":1}','94f58f8c5fd0f7357acb34eeae0035842fd8ca4cb4ef6ce5a52b1abbf8c4a47d',NULL);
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
INSERT INTO "gridcover_log" VALUES(1,1,'acme',1772445600,NULL,'{"seq":1,"kind":"transition","user":"acme","machine":"cover","source":"normal","to":"breached","at":1772445600,"recorded_at":1772445600,"cause":"invoice.issued 2026-03-02T10.00-1, invoice.issued 2026-03-02T10.00-2","events":["2026-03-02T10.00-1","2026-03-02T10.00-2"],"clause":"3.2","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"0.00","prepayment":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','08805c81b4483ff1e94c082586bf417334cc4fb6a698c04ca681507a53b74072');
INSERT INTO "gridcover_log" VALUES(1,2,'acme',1772463600,NULL,'{"seq":2,"kind":"transition","user":"acme","machine":"cover","source":"breached","to":"normal","at":1772463600,"recorded_at":1772539200,"cause":"payment.received 2026-03-03T12.00-1","events":["2026-03-03T12.00-1"],"clause":"3.2","figures":{"value_at_risk":"70000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"63.64","ratio_limit":"100.00","unpaid":"74000.10","overdue":"0.00","prepayment":"0.00","collateral":"10000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','f687862f1ab5dcf2aebe54060c206ed0254dc88b10f6005e2631de50dfd6ec03');
INSERT INTO "gridcover_log" VALUES(1,3,'acme',1772463600,2,'{"seq":3,"kind":"retraction","user":"acme","machine":"cover","source":"breached","to":"normal","at":1772463600,"recorded_at":1772625600,"cause":"event.voided 2026-03-04T12.00-1","events":["2026-03-04T12.00-1"],"clause":"3.2","figures":{"value_at_risk":"70000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"63.64","ratio_limit":"100.00","unpaid":"74000.10","overdue":"0.00","prepayment":"0.00","collateral":"10000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft","retracts":2}','38eb4b9f1d1f1920052c6199e7a424e6fd73ccc7c04817915b8a3f904fb1f234');
INSERT INTO "gridcover_log" VALUES(1,4,'acme',1772645400,NULL,'{"seq":4,"kind":"transition","user":"acme","machine":"payment","source":"current","to":"payment_default","at":1772645400,"recorded_at":1772701200,"cause":"deadline payment_date B","events":[],"clause":"4.1","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"4000.10","prepayment":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"DCUSA Schedule 1, 2005 draft"}','f510ab71601d0fc7db6ccbc48fac4565c36cc5db2f3a868ff92d2e09077d81cf');
INSERT INTO "gridcover_log" VALUES(1,5,'acme',1772708400,NULL,'{"seq":5,"kind":"draw","user":"acme","machine":"recovery","source":"cash","to":"drawn","at":1772708400,"recorded_at":1772708400,"cause":"recovery.ordered 2026-03-05T11.00-1","events":["2026-03-05T11.00-1"],"clause":"4.2(b)","figures":{"amount":"4000.10","instrument":"C"},"edition":"DCUSA Schedule 1, 2005 draft"}','68138723a07ccabf5055ad3ac8eed6315cd134c28c0aa7232636815e859ef2a6');
INSERT INTO "gridcover_log" VALUES(1,6,'acme',1772708400,NULL,'{"seq":6,"kind":"transition","user":"acme","machine":"payment","source":"payment_default","to":"current","at":1772708400,"recorded_at":1772708400,"cause":"recovery.ordered 2026-03-05T11.00-1","events":["2026-03-05T11.00-1"],"clause":"4.2","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"105999.90","indebtedness_ratio":"113.21","ratio_limit":"100.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","collateral":"5999.90","shortfall":"44000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"DCUSA Schedule 1, 2005 draft"}','569279a13959716f34b6d9518a46a5c79524d9691f07f70157dc7a024693f4ad');
INSERT INTO "gridcover_log" VALUES(1,7,'acme',1772841599,NULL,'{"seq":7,"kind":"transition","user":"acme","machine":"cover","source":"breached","to":"cover_default","at":1772841599,"recorded_at":1773151200,"cause":"deadline cure_period","events":[],"clause":"3.3","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"105999.90","indebtedness_ratio":"113.21","ratio_limit":"100.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","collateral":"5999.90","shortfall":"44000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"DCUSA Schedule 1, 2005 draft"}','f929e6661a013f71e3ce63aad889e0186526bc253023f8d5df4ac615f2ae4cbf');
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
	expires_at BIGINT NOT NULL, 
	PRIMARY KEY (hash)
);
CREATE TABLE gridcover_snapshots (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner, at)
);
INSERT INTO "gridcover_snapshots" VALUES(1,'acme',1773151200,X'DE0012A475736572A461636D65AA72656769737465726564C3A5636F766572AD636F7665725F64656661756C74A66C65646765729981A14198A141C3CE000B495DCE000B49D5A93132303030302E3030C0C2009194A141A93132303030302E3030CE000B49D5009080A30A420AA93132303030302E3030A93132303030302E3030A4302E303001AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74B2323032362D30312D30355431322E30302D35A46B696E64A463617368A6616D6F756E74A7353939392E3930A8696E746572657374929195CE000B4964C0A834343030302E3130A531312E3735CD016DA130A466656573A63130302E3030A76E6F746963657382A662726561636886A46B696E64A6627265616368A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A623261373332393232643032326634633163346461376139A96973737565645F6174CE69A81EC0AC64656C6976657265645F6174CE69A81EC0AD636F7665725F64656661756C7486A46B696E64AD636F7665725F64656661756C74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A623933393862666365623666643635303765613033333263A96973737565645F6174CE69B023E0AC64656C6976657265645F6174CE69B023E0A5636C6F636BCE69B023E0A9646561646C696E65739493CE69B3537FB0726573706F6E73655F6F766572647565A093CE69B7C690AF6D7061735F73757370656E73696F6EA093CE69CC51F0B26669667465656E5F646179735F76616C7565A093CE6A43EF08AC7061796D656E745F64617465A141A662696C6C65649193CD5EFAA93132303030302E30309192A141A93132303030302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B495DAE66697273745F696E766F6963657391CE000B495DA662726561636883A573696E6365CE69A55FA0A56461795F30CE000B4961A472617465A531312E3735AE6C696D69745F726573746F726564CE0037B9DBA96665655F6974656D739193CE000B4964A834343030302E3130A63130302E3030CA737959');
CREATE TABLE gridcover_tokens (
	hash TEXT NOT NULL, 
	name TEXT NOT NULL, 
	books TEXT NOT NULL, 
	writable SMALLINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	revoked_at BIGINT, 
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
COMMIT;
